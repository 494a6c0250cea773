import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Phaser;
import java.util.function.UnaryOperator;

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

    private String lastExpression;
    private UnaryOperator<JsonNode> lastCompiled;

    abstract JsonNode search(String expression, JsonNode given);

    /** Turns an expression into a function of a document, for `jpcheck stress`. */
    abstract UnaryOperator<JsonNode> compile(String expression);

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

    /** Changes every array and object in a result, as its owner may. */
    private static void writeOver(JsonNode value) {
        value.forEach(Protocol::writeOver);
        if (value.isArray()) {
            ((ArrayNode)value).add("overwritten");
        } else if (value.isObject()) {
            ((ObjectNode)value).put("overwritten", true);
        }
    }

    private JsonNode inThreads(String expression, JsonNode given) {
        UnaryOperator<JsonNode> shared = compile(expression);
        Phaser start = new Phaser(given.size());
        List<CompletableFuture<JsonNode>> workers = new ArrayList<>();
        for (JsonNode cases : given) {
            workers.add(CompletableFuture.supplyAsync(() -> {
                ArrayNode results = JSON.createArrayNode();
                start.arriveAndAwaitAdvance();
                for (JsonNode pair : cases) {
                    String own = pair.get(0).textValue();
                    results.add(
                        (own.equals(expression) ? shared : compile(own)).apply(pair.get(1)));
                }
                return results;
            }, work -> new Thread(work).start()));
        }
        CompletableFuture.allOf(workers.toArray(new CompletableFuture<?>[ 0 ])).join();
        ArrayNode all = JSON.createArrayNode();
        workers.forEach(worker -> all.add(worker.join()));
        return all;
    }

    private JsonNode perform(String ability, String expression, JsonNode given) {
        switch (ability) {
        case "reuse":
            if (!expression.equals(lastExpression)) {
                lastCompiled = compile(expression);
                lastExpression = expression;
            }
            return lastCompiled.apply(given);
        case "inspect":
            compile(expression).apply(given);
            return given;
        case "overwrite":
            UnaryOperator<JsonNode> compiled = compile(expression);
            writeOver(compiled.apply(given.deepCopy()));
            return compiled.apply(given);
        case "threads":
            return inThreads(expression, given);
        default:
            return search(expression, given);
        }
    }

    private ObjectNode answer(JsonNode request) {
        ObjectNode reply = JSON.createObjectNode().set("id", request.get("id"));
        try {
            JsonNode result = perform(request.path("ability").asText(),
                                      request.get("expression").textValue(), request.get("given"));
            String found = flaw(result);
            return found == null ? reply.set("result", result) : reply.put("invalid", found);
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
            Throwable error = thrown instanceof CompletionException ? thrown.getCause() : thrown;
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
        reply.putArray("abilities").add("reuse").add("inspect").add("overwrite").add("threads");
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
