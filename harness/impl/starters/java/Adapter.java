import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.IOException;
import java.util.function.UnaryOperator;

final class Adapter extends Protocol {
    @Override
    JsonNode search(String expression, JsonNode given) {
        // Replace this stand-in, which only follows keys, with a call to your library.
        JsonNode value = given;
        for (String key : expression.split("\\.", -1)) {
            if (key.isEmpty() || key.contains(" ")) {
                throw new UnsupportedOperationException("expected a key");
            }
            value = key.equals("@") ? value : value.path(key.replace("\"", ""));
        }
        return value.isMissingNode() ? NullNode.getInstance() : value;
    }

    @Override
    UnaryOperator<JsonNode> compile(String expression) {
        // If your library can compile an expression, do that here, once, for `jpcheck stress`.
        return given -> search(expression, given);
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
