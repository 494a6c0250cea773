<?php

declare(strict_types=1);

require __DIR__ . '/protocol.php';

/** Stands in for your library's errors. */
class LibraryError extends Exception
{
}

function search(string $expression, mixed $given): mixed
{
    // Replace this stand-in, which only follows keys, with a call to your library.
    foreach ($expression === '@' ? [] : explode('.', $expression) as $key) {
        if ($key === '' || str_contains($key, ' ')) {
            throw new LibraryError('expected a key');
        }
        $given = $given instanceof stdClass ? ((array) $given)[trim($key, '"')] ?? null : null;
    }
    return $given;
}

function compile(string $expression): callable
{
    // If your library can compile an expression, do that here, once, for `jpcheck stress`.
    return fn ($given) => search($expression, $given);
}

function kindOf(Throwable $error): ?string
{
    // One of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
    // undefined-variable and not-a-number. Null means a crash.
    return $error instanceof LibraryError ? 'syntax' : null;
}

serve(['name' => 'mine', 'version' => '0.0.0', 'spec' => 'community'], 'search', 'kindOf', 'compile');
