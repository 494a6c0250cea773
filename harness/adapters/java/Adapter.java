import com.fasterxml.jackson.databind.JsonNode;
import io.burt.jmespath.JmesPathException;
import io.burt.jmespath.function.ArgumentTypeException;
import io.burt.jmespath.function.ArityException;
import io.burt.jmespath.jackson.JacksonRuntime;
import io.burt.jmespath.parser.ParseError;
import io.burt.jmespath.parser.ParseException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

final class Adapter extends Protocol {
    private final JacksonRuntime runtime = new JacksonRuntime();

    @Override
    JsonNode search(String expression, JsonNode given) {
        return runtime.compile(expression).search(given);
    }

    @Override
    UnaryOperator<JsonNode> compile(String expression) {
        return runtime.compile(expression)::search;
    }

    @Override
    String kindOf(Throwable error) {
        if (error instanceof ParseException) {
            return kindOf(((ParseException)error).iterator().next());
        }
        if (error instanceof ArityException) {
            return "invalid-arity";
        }
        if (error instanceof ArgumentTypeException) {
            return "invalid-type";
        }
        return error instanceof JmesPathException ? "unknown" : null;
    }

    /** The compiler checks calls and slices as well as syntax. */
    private static String kindOf(ParseError error) {
        String message = error.message();
        if (message.startsWith("unknown function")) {
            return "unknown-function";
        }
        if (message.startsWith("invalid arity")) {
            return "invalid-arity";
        }
        return message.startsWith("invalid value") ? "invalid-value" : "syntax";
    }

    private static String releasedVersion() throws IOException {
        Properties release = new Properties();
        try (InputStream file = Adapter.class.getResourceAsStream(
                 "/META-INF/maven/io.burt/jmespath-jackson/pom.properties")) {
            release.load(file);
        }
        return release.getProperty("version");
    }

    private static String versionIn(String pom) throws IOException {
        String text = new String(Files.readAllBytes(Paths.get(pom)), StandardCharsets.UTF_8);
        Matcher found = Pattern.compile("<version>(.*?)</version>").matcher(text);
        return found.find() ? found.group(1) : "devel";
    }

    /** The argument, if any, is the pom.xml of a working copy. */
    public static void main(String[] arguments) throws IOException {
        String version = arguments.length > 0 ? versionIn(arguments[0]) : releasedVersion();
        new Adapter().serve("java", version, "classic");
    }
}
