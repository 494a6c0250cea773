import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;

final class Adapter extends Protocol {
    @Override
    JsonNode search(String expression, JsonNode given) {
        // Replace this stand-in, which knows only "@", with a call to your library.
        if (!expression.equals("@")) {
            throw new UnsupportedOperationException("no library is called yet");
        }
        return given;
    }

    @Override
    String kindOf(Throwable error) {
        // One of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
        // undefined-variable and not-a-number. Null means a crash.
        return error instanceof UnsupportedOperationException ? "syntax" : null;
    }

    public static void main(String[] arguments) throws IOException {
        new Adapter().serve("mine", "0.0.0", "community");
    }
}
