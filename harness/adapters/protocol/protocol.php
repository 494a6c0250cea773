<?php

// Adapter protocol 1 of jpcheck, for any PHP library.

declare(strict_types=1);

const ANY_DEPTH = 0x7FFFFFFE;

/** What keeps a value from being JSON. json_encode would write {} for a closure. */
function flaw(mixed $value): ?string
{
    if (is_float($value) && !is_finite($value)) {
        return (string) $value;
    }
    if (is_string($value) && !preg_match('//u', $value)) {
        return 'a string that is not UTF-8';
    }
    if (!is_array($value) && !$value instanceof stdClass) {
        return $value === null || is_scalar($value) ? null : 'a ' . get_debug_type($value);
    }
    foreach ((array) $value as $key => $item) {
        if (($found = flaw($key) ?? flaw($item)) !== null) {
            return $found;
        }
    }
    return null;
}

/** Changes every object in a result, as its owner may. Arrays are values, and cannot be shared. */
function writeOver(mixed $value): void
{
    if (is_array($value) || $value instanceof stdClass) {
        array_map('writeOver', (array) $value);
    }
    if ($value instanceof stdClass) {
        $value->overwritten = true;
    }
}

/** What `jpcheck stress` can ask for. PHP has no threads. */
function abilitiesOf(callable $search, ?callable $compiler): array
{
    $compile = $compiler ?? fn ($expression) => fn ($given) => $search($expression, $given);
    $last = [];
    $reuse = function ($expression, $given) use ($compile, &$last) {
        $last = [$expression => $last[$expression] ?? $compile($expression)];
        return $last[$expression]($given);
    };
    return ($compiler ? ['reuse' => $reuse] : []) + [
        'inspect' => function ($expression, $given) use ($compile) {
            $compile($expression)($given);
            return $given;
        },
        'overwrite' => function ($expression, $given) use ($compile) {
            $compiled = $compile($expression);
            writeOver($compiled(unserialize(serialize($given))));
            return $compiled($given);
        },
    ];
}

function answer(string $line, callable $search, callable $kindOf, array $abilities): array
{
    // Objects and not arrays, which could not tell {} from [].
    $request = json_decode($line, false, ANY_DEPTH);
    if ($request === null) {
        // A key that starts with U+0000, a lone surrogate, or nesting past PHP's parser.
        return ['unrepresentable' => 'json_decode: ' . json_last_error_msg()];
    }
    if (flaw($request->given) !== null) {
        return ['unrepresentable' => 'a number is too large for a float'];
    }
    try {
        $search = isset($request->ability) ? $abilities[$request->ability] : $search;
        $result = $search($request->expression, $request->given);
    } catch (Throwable $error) {
        $kind = $kindOf($error);
        return $kind === null
            ? ['crash' => $error::class . ': ' . $error->getMessage()]
            : ['error' => $kind, 'message' => $error->getMessage()];
    }
    $found = flaw($result);
    return $found === null ? ['result' => $result] : ['invalid' => $found];
}

function write(array $reply): void
{
    $flags = JSON_PRESERVE_ZERO_FRACTION | JSON_INVALID_UTF8_SUBSTITUTE | JSON_THROW_ON_ERROR;
    fwrite(STDOUT, json_encode($reply, $flags, ANY_DEPTH) . "\n");
}

/**
 * Answers requests until the input ends. $kindOf names the kind of one of the library's own errors
 * ("unknown" if it has none), and gives null for anything else, which is a crash. $compile turns an
 * expression into a function of a document.
 */
function serve(array $greeting, callable $search, callable $kindOf, ?callable $compile = null): void
{
    if (getenv('JPCHECK_LOCALE') !== false) {
        setlocale(LC_ALL, '');
    }
    $abilities = abilitiesOf($search, $compile);
    ini_set('display_errors', 'stderr');
    ini_set('serialize_precision', '-1');
    write(['protocol' => 1] + $greeting + ['abilities' => array_keys($abilities)]);
    while (($line = fgets(STDIN)) !== false) {
        // The id comes first, so it can be read where the rest of the request cannot.
        preg_match('/"id": *(\d+)/', $line, $id);
        write(['id' => (int) $id[1]] + answer($line, $search, $kindOf, $abilities));
    }
}
