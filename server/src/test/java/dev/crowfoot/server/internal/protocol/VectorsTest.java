package dev.crowfoot.server.internal.protocol;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.BatchException;
import dev.crowfoot.Column;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Interval;
import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Mutation;
import dev.crowfoot.Result;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import dev.crowfoot.server.client.SocketClient.Typed;
import dev.crowfoot.server.internal.protocol.FrameDecoder.Frame;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Holds the server to every line of docs/protocol-vectors.txt. */
class VectorsTest {
  private static final Instant T = Instant.parse("2024-02-29T12:34:56.1234567Z");
  private static final List<Column> ID_NAME =
      List.of(new Column("id", Type.INT64), new Column("name", Type.STRING));
  private static final List<Column> TAGS = List.of(new Column("tags", Type.array(Type.STRING)));

  private static final Map<String, Typed> VALUES =
      Map.ofEntries(
          value("null", Type.UNKNOWN, null),
          value("untyped", Type.UNKNOWN, "2024-02-29"),
          value("bool", Type.BOOL, true),
          value("int64", Type.INT64, -2L),
          value("int64.null", Type.INT64, null),
          value("float64", Type.FLOAT64, 1.5),
          value("float64.infinity", Type.FLOAT64, Double.NEGATIVE_INFINITY),
          value("float32", Type.FLOAT32, -0.25f),
          value("timestamp", Type.TIMESTAMP, T),
          value("timestamp.negative", Type.TIMESTAMP, Instant.parse("1969-12-31T23:59:59.5Z")),
          value("timestamp.min", Type.TIMESTAMP, Instant.parse("0001-01-01T00:00:00Z")),
          value("date", Type.DATE, LocalDate.of(2024, 2, 29)),
          value("date.min", Type.DATE, LocalDate.of(1, 1, 1)),
          value("string", Type.STRING, "hé😀"),
          value("string.empty", Type.STRING, ""),
          value("bytes", Type.BYTES, new byte[] {0, -1, 16}),
          value("numeric", Type.NUMERIC, new BigDecimal("-12.5")),
          value("json", Type.JSON, "{\"a\":1}"),
          value("proto", Type.proto("a.B"), new byte[] {8, 1}),
          value("enum", Type.protoEnum("a.E"), 3L),
          value("interval", Type.INTERVAL, Interval.parse("P14M-3DT-1.5S")),
          value("uuid", Type.UUID, UUID.fromString("00112233-4455-6677-8899-aabbccddeeff")),
          value("pg_numeric", Type.PG_NUMERIC, Double.NaN),
          value("pg_jsonb", Type.PG_JSONB, "[1]"),
          value("pg_oid", Type.PG_OID, 7L),
          value("array", Type.array(Type.INT64), Arrays.asList(1L, null, 3L)),
          value("array.empty", Type.array(Type.STRING), List.of()),
          value("array.null", Type.array(Type.STRING), null),
          value("struct", Type.struct(ID_NAME), Struct.of(ID_NAME, Arrays.asList(1L, null))),
          value(
              "nested",
              Type.array(Type.struct(TAGS)),
              Arrays.asList(Struct.of(TAGS, List.of(List.of("x"))), null)));

  @Test
  void values() {
    Map<String, byte[]> vectors = Vectors.startingWith("value.");
    assertThat(readValue(vectors.remove("commit_timestamp"))).isEqualTo(Value.COMMIT_TIMESTAMP);
    assertThat(VALUES.keySet()).isEqualTo(vectors.keySet());

    VALUES.forEach(
        (name, typed) -> {
          byte[] bytes = vectors.get(name);
          assertThat(readValue(bytes)).as(name).isEqualTo(Value.of(typed.type(), typed.value()));
          assertThat(writeAsResult(typed)).as(name).isEqualTo(bytes);
        });
  }

  @Test
  void requests() {
    Map<String, Frame> frames = new HashMap<>();
    FrameDecoder decoder = new FrameDecoder(bytes -> {});
    Vectors.startingWith("request.")
        .forEach((name, bytes) -> frames.put(name, decodeByteByByte(decoder, bytes)));

    assertThat(Startup.read(reader(frames.remove("startup").payload)))
        .isEqualTo(new Startup(1, "projects/p/instances/i/databases/d", "secret"));
    assertThat(reader(frames.get("credit").payload).u32()).isEqualTo(524288);
    Map.of("cancel", Frames.CANCEL, "close_result", Frames.CLOSE_RESULT, "credit", Frames.CREDIT)
        .forEach(
            (name, type) ->
                assertThat(frames.remove(name)).matches(f -> f.type == type && f.id == 2));

    Map<String, Request> requests = new HashMap<>();
    frames.forEach(
        (name, frame) ->
            requests.put(
                name,
                RequestReader.read(
                    frame.type, reader(frame.payload), Dialect.GOOGLE_STANDARD_SQL)));
    assertThat(requests).usingRecursiveComparison().isEqualTo(new HashMap<>(expectedRequests()));
  }

  private static Map<String, Request> expectedRequests() {
    String delete = "DELETE FROM t WHERE k = ?";
    Statement named =
        Statement.ofMap("DELETE FROM t WHERE k = @k", Map.of("k", "a"))
            .with(Settings.STATEMENT_TAG.to("x"));
    Mutation insert = Mutation.insert("t").set("k", 1).set("at", Value.COMMIT_TIMESTAMP).build();
    KeySet keys =
        KeySet.union(
            List.of(KeySet.range(Key.of(2), true, Key.of(5), false), KeySet.of(Key.of(1))));
    return Map.ofEntries(
        entry("execute", new Request.Execute(true, false, 1 << 20, Statement.of("SELECT ?", 7))),
        entry("execute.named", new Request.Execute(true, true, 0, named)),
        entry("describe", new Request.Describe(true, Statement.of("SELECT @a"))),
        entry(
            "execute_batch",
            new Request.ExecuteBatch(
                true, List.of(Statement.of(delete, 1), Statement.of(delete, 2)))),
        entry("begin", new Request.Begin(List.of(Settings.READ_ONLY.to(true)))),
        entry("commit", Request.Plain.COMMIT),
        entry("rollback", Request.Plain.ROLLBACK),
        entry("mutate", new Request.Mutate(true, List.of(insert))),
        entry("mutate.delete", new Request.Mutate(true, List.of(Mutation.delete("t", keys)))),
        entry("reset", Request.Plain.RESET),
        entry("ping", Request.Plain.PING),
        entry("close", Request.Plain.CLOSE));
  }

  @Test
  void replies() {
    CommitResult committed = new CommitResult(Optional.of(T), OptionalLong.empty());
    SpannerException exists =
        new BatchException(
            new SpannerException(ErrorCode.ALREADY_EXISTS, "Row exists"), new long[] {1});
    SpannerException leaving =
        new SpannerException(ErrorCode.UNAVAILABLE, "The server is shutting down");
    Result<?> query =
        new Result<>(
            StatementKind.QUERY,
            Optional.empty(),
            OptionalLong.empty(),
            CommitResult.NONE,
            Optional.of(T));
    Result<?> dml =
        new Result<>(
            StatementKind.DML, Optional.empty(), OptionalLong.of(3), committed, Optional.empty());
    Description description =
        new Description(StatementKind.QUERY, List.of(new Column("a", Type.INT64)), ID_NAME);
    Map<String, Consumer<FrameWriter>> replies = new HashMap<>();
    replies.put("ready", out -> Replies.ready(out, 1, Dialect.GOOGLE_STANDARD_SQL, List.of("w")));
    replies.put("status.ok", out -> Replies.ok(out, 6));
    replies.put("status.error", out -> Replies.error(out, 5, exists, false));
    replies.put("status.fatal", out -> Replies.error(out, 0, leaving, true));
    replies.put("columns", out -> Replies.columns(out, 2, ID_NAME));
    replies.put("rows", VectorsTest::writeRows);
    replies.put("done.query", out -> Replies.done(out, 2, query));
    replies.put("done.dml", out -> Replies.done(out, 3, dml));
    replies.put(
        "batch_result", out -> Replies.batchResult(out, 5, new long[] {1, 0}, CommitResult.NONE));
    replies.put("commit_result", out -> Replies.commitResult(out, 7, committed));
    replies.put("description", out -> Replies.description(out, 4, description));

    Map<String, byte[]> vectors = Vectors.startingWith("reply.");
    assertThat(replies.keySet()).isEqualTo(vectors.keySet());
    replies.forEach(
        (name, reply) -> assertThat(written(reply)).as(name).isEqualTo(vectors.get(name)));
  }

  @Test
  void scripts() {
    Map<String, byte[]> vectors = Vectors.startingWith("script.");
    FrameDecoder decoder = new FrameDecoder(bytes -> {});
    decodeByteByByte(decoder, Vectors.startingWith("request.").get("startup"));
    Frame frame = decodeByteByByte(decoder, vectors.get("execute"));
    List<Statement> statements =
        List.of(Statement.of("DELETE FROM a"), Statement.of("DELETE FROM b"));

    assertThat(RequestReader.read(frame.type, reader(frame.payload), Dialect.GOOGLE_STANDARD_SQL))
        .usingRecursiveComparison()
        .isEqualTo(new Request.Script(true, true, 0, statements));
    assertThat(written(out -> Replies.partDone(out, 3, changed(2))))
        .isEqualTo(vectors.get("part_done"));
    assertThat(written(out -> Replies.done(out, 3, changed(3)))).isEqualTo(vectors.get("done"));
  }

  private static Result<?> changed(long rows) {
    return new Result<>(
        StatementKind.DML,
        Optional.empty(),
        OptionalLong.of(rows),
        CommitResult.NONE,
        Optional.empty());
  }

  static Value readValue(byte[] bytes) {
    PayloadReader in = reader(bytes);
    Value value = new ValueReader(in).value();
    in.end();
    return value;
  }

  /** Writes a type, and a cell from a row that is in Spanner's encoding. */
  static byte[] writeAsResult(Typed typed) {
    RowBlock block =
        RowBlock.of(
            RowType.of(List.of(new Column("", typed.type()))),
            List.of(Arrays.asList(new Object[] {typed.value()})));
    return written(
        out -> {
          ValueWriter.type(out, typed.type());
          ValueWriter.row(out, new Type[] {typed.type()}, (BlockRow) block.row(0));
        });
  }

  private static void writeRows(FrameWriter out) {
    RowBlock block =
        RowBlock.of(RowType.of(ID_NAME), List.of(List.of(1L, "a"), Arrays.asList(2L, null)));
    out.begin(Frames.ROWS, 2).i32(block.rows());
    for (int i = 0; i < block.rows(); i++) {
      ValueWriter.row(out, new Type[] {Type.INT64, Type.STRING}, (BlockRow) block.row(i));
    }
    out.end();
  }

  private static Frame decodeByteByByte(FrameDecoder decoder, byte[] bytes) {
    for (int i = 0; i < bytes.length - 1; i++) {
      assertThat(decoder.next(Unpooled.wrappedBuffer(bytes, i, 1))).isNull();
    }
    return decoder.next(Unpooled.wrappedBuffer(bytes, bytes.length - 1, 1));
  }

  private static byte[] written(Consumer<FrameWriter> writer) {
    FrameWriter out = new FrameWriter();
    writer.accept(out);
    return Arrays.copyOf(out.array(), out.size());
  }

  private static PayloadReader reader(byte[] payload) {
    return new PayloadReader(payload, bytes -> {});
  }

  private static Map.Entry<String, Typed> value(String name, Type type, Object value) {
    return entry(name, new Typed(type, value));
  }
}
