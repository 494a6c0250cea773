import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Adapter protocol 1 of jpcheck, for any Java library that can work on Jackson's trees. */
abstract class Protocol {
    private static final JsonFactory FACTORY =
        new JsonFactoryBuilder()
            .streamReadConstraints(StreamReadConstraints.builder()
                                       .maxNestingDepth(Integer.MAX_VALUE)
                                       .maxNumberLength(Integer.MAX_VALUE)
                                       .maxStringLength(Integer.MAX_VALUE)
                                       .build())
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .build();
    private static final ObjectMapper JSON = new ObjectMapper(FACTORY);

    abstract JsonNode search(String expression, JsonNode given);

    /** The kind of one of the library's own errors ("unknown" if it has none), or else null. */
    abstract String kindOf(Throwable error);

    /** What keeps a value from being JSON, or null. Jackson would write NaN as a string. */
    private static String flaw(JsonNode value) {
        if (value == null || value.isMissingNode() || value.isPojo()) {
            return "a Java null or an internal object";
        }
        if (value.isDouble() && !Double.isFinite(value.doubleValue())) {
            return value.asText();
        }
        for (JsonNode item : value) {
            String found = flaw(item);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private ObjectNode answer(JsonNode request) {
        ObjectNode reply = JSON.createObjectNode().set("id", request.get("id"));
        try {
            JsonNode result = search(request.get("expression").textValue(), request.get("given"));
            String found = flaw(result);
            return found == null ? reply.set("result", result) : reply.put("invalid", found);
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError error) {
            String kind = kindOf(error);
            return kind == null ? reply.put("crash", error.toString())
                                : reply.put("error", kind).put("message", error.getMessage());
        }
    }

    /** Answers requests until the input ends. */
    void serve(String name, String version, String spec) throws IOException {
        BufferedReader input =
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        OutputStream output = new BufferedOutputStream(System.out, 1 << 16);
        ObjectNode reply = JSON.createObjectNode();
        reply.put("protocol", 1).put("name", name).put("version", version).put("spec", spec);
        while (true) {
            output.write(JSON.writeValueAsBytes(reply));
            output.write('\n');
            if (!input.ready()) {
                output.flush();
            }
            String line = input.readLine();
            if (line == null) {
                output.flush();
                return;
            }
            reply = answer(JSON.readTree(line));
        }
    }
}
