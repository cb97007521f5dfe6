package dev.crowfoot;

import static dev.crowfoot.testkit.Backend.BARE;
import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.Backend.STRICT;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.ListValue;
import com.google.rpc.Code;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.type.Money;
import dev.crowfoot.internal.value.Samples;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Every type on its way to Spanner and back: as a parameter, in a mutation and in a key. */
class TypesTest {
  private TestDatabase db;
  private Database database;
  private Connection connection;

  /** A column's declaration, the type that it reads back as, and values from end to end of it. */
  private record Case(String declaration, Type type, boolean canBeKey, List<?> values) {}

  @BeforeEach
  void connect(TestDatabase db) {
    this.db = db;
    if (db.backend() != BARE) {
      db.cuts(Cuts.random(1));
    }
    database = Database.open(db.url());
    connection = database.connect();
  }

  @AfterEach
  void close() {
    connection.close();
    database.close();
  }

  @SpannerTest(
      on = {BARE, STRICT},
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void everyTypeSurvivesParametersAndMutations() {
    List<Column> columns = new ArrayList<>(List.of(new Column("id", Type.INT64)));
    List<String> declarations = new ArrayList<>(List.of(pick("id INT64", "id bigint")));
    List<List<Object>> rows = new ArrayList<>();
    Stream.iterate(0L, id -> id + 1).limit(8).forEach(id -> rows.add(new ArrayList<>(List.of(id))));
    for (Case c : cases()) {
      String name = "c" + columns.size();
      columns.addAll(
          List.of(new Column(name, c.type()), new Column(name + "s", Type.array(c.type()))));
      declarations.add(name + " " + c.declaration());
      declarations.add(
          name + "s " + pick("ARRAY<" + c.declaration() + ">", c.declaration() + "[]"));
      List<Object> withNull = new ArrayList<>(c.values());
      withNull.add(null);
      List<Object> arrays = Arrays.asList(withNull, List.of(), null);
      for (int i = 0; i < rows.size(); i++) {
        rows.get(i).add(withNull.get(i % withNull.size()));
        rows.get(i).add(arrays.get(i % arrays.size()));
      }
    }
    db.ddl(table("bound", declarations, "id"), table("mutated", declarations, "id"));
    List<String> names = columns.stream().map(Column::name).toList();
    String insert =
        "INSERT INTO bound ("
            + String.join(", ", names)
            + ") VALUES (?"
            + ", ?".repeat(names.size() - 1)
            + ")";

    connection.batch(
        rows.stream().map(row -> Statement.ofList(insert, typed(columns, row))).toList());
    connection.write(List.of(Mutation.of(Mutation.Kind.INSERT, "mutated", names, rows)));

    List<Struct> expected = rows.stream().map(row -> Struct.of(columns, row)).toList();
    assertThat(all(connection.query("SELECT * FROM bound ORDER BY id"))).isEqualTo(expected);
    assertThat(all(connection.read(Read.of("mutated", KeySet.all(), names.toArray(String[]::new)))))
        .isEqualTo(expected);
  }

  @SpannerTest(
      on = {BARE, STRICT},
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void everyKeyTypeFindsItsRowByKeyAndByIndex() {
    List<Case> cases = cases().stream().filter(Case::canBeKey).toList();
    List<String> schema = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      String declaration = cases.get(i).declaration();
      schema.add(table("t" + i, List.of("k " + declaration, "v " + declaration), "k"));
      schema.add("CREATE INDEX i" + i + " ON t" + i + " (v)");
    }
    db.ddl(schema.toArray(String[]::new));

    for (int i = 0; i < cases.size(); i++) {
      Case c = cases.get(i);
      String table = "t" + i;
      Object first = c.values().get(0);
      Object second = c.values().get(1);
      connection.write(
          List.of(
              Mutation.of(
                  Mutation.Kind.INSERT,
                  table,
                  List.of("k", "v"),
                  List.of(List.of(first, second), List.of(second, first)))));
      Read read = Read.of(table, KeySet.of(Key.of(first)), "k");
      Read byIndex =
          Read.of(table, KeySet.range(Key.of(first), true, Key.of(first), true), "k")
              .index("i" + i);

      assertThat(column(connection.read(read))).as(c.declaration()).containsExactly(first);
      assertThat(column(connection.read(byIndex))).as(c.declaration()).containsExactly(second);
      connection.write(List.of(Mutation.delete(table, KeySet.of(Key.of(first)))));
      assertThat(column(connection.read(Read.of(table, KeySet.all(), "k"))))
          .containsExactly(second);
    }
  }

  @SpannerTest(
      on = {BARE, STRICT},
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void rangesPrefixesUnionsAndLimitsChooseRows() {
    db.ddl(
        table(
            "t",
            List.of(pick("a INT64, b INT64, n INT64", "a bigint, b bigint, n bigint")),
            "a, b"));
    connection.write(
        List.of(
            Mutation.of(
                Mutation.Kind.INSERT,
                "t",
                List.of("a", "b", "n"),
                List.of(
                    List.of(1, 1, 11),
                    List.of(1, 2, 12),
                    List.of(2, 1, 21),
                    List.of(2, 2, 22),
                    List.of(3, 1, 31)))));

    assertThat(numbers(KeySet.range(Key.of(1), false, Key.of(2), true))).containsExactly(21L, 22L);
    assertThat(numbers(KeySet.range(Key.of(1, 2), true, Key.of(2, 2), false)))
        .containsExactly(12L, 21L);
    assertThat(numbers(KeySet.of())).isEmpty();
    assertThat(
            numbers(
                KeySet.union(
                    List.of(
                        KeySet.of(Key.of(3, 1), Key.of(1, 1), Key.of(9, 9)),
                        KeySet.range(Key.of(3), true, Key.of(), true)))))
        .containsExactly(11L, 31L);
    assertThat(column(connection.read(Read.of("t", KeySet.all(), "n").limit(2))))
        .containsExactly(11L, 12L);
  }

  @SpannerTest(
      on = {BARE, STRICT},
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void eachKindOfMutationDoesWhatItSays() {
    db.ddl(
        table(
            "t",
            List.of(
                pick(
                    "id INT64, a INT64, b INT64, seen TIMESTAMP OPTIONS (allow_commit_timestamp = true)",
                    "id bigint, a bigint, b bigint, seen spanner.commit_timestamp")),
            "id"));
    db.update("INSERT INTO t (id, a, b) VALUES (1, 0, 0), (2, 0, 0), (3, 0, 0)");

    connection.begin();
    connection.write(
        List.of(
            Mutation.update("t").set("id", 1).set("a", 1).build(),
            Mutation.insertOrUpdate("t").set("id", 2).set("a", null).build(),
            Mutation.replace("t").set("id", 3).set("a", 3).build(),
            Mutation.insert("t").set("id", 4).set("seen", Value.COMMIT_TIMESTAMP).build()));
    CommitResult commit = connection.commit();

    assertThat(all(connection.query("SELECT a, b FROM t ORDER BY id")))
        .extracting(Struct::toString)
        .containsExactly("[1, 0]", "[null, 0]", "[3, null]", "[null, null]");
    assertThat(column(connection.query("SELECT seen FROM t WHERE id = 4")))
        .containsExactly(commit.timestamp().orElseThrow());
  }

  @SpannerTest(on = {BARE, STRICT})
  void aNumericWithTooManyDigitsIsNeverRounded() {
    db.ddl("CREATE TABLE t (id INT64, n NUMERIC) PRIMARY KEY (id)");
    BigDecimal tooFine = new BigDecimal("0.1234567891");

    assertThatThrownBy(() -> connection.update("INSERT INTO t (id, n) VALUES (1, ?)", tooFine))
        .hasMessageStartingWith("OUT_OF_RANGE");
    assertThatThrownBy(
            () ->
                connection.write(
                    List.of(Mutation.insert("t").set("id", 2).set("n", tooFine).build())))
        .isInstanceOf(SpannerException.class)
        .hasMessageContaining("NUMERIC");
    connection.update("INSERT INTO t (id, n) VALUES (3, ?)", new BigDecimal("0.5000000000000"));

    assertThat(db.query("SELECT id, n FROM t")).containsExactly(List.of("3", "0.5"));
  }

  @SpannerTest(
      on = {BARE, STRICT},
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void spannerInfersTheTypeOfAnUntypedValue() {
    db.ddl(
        table(
            "t",
            List.of(
                pick(
                    "id INT64, day DATE, tags ARRAY<INT64>", "id bigint, day date, tags bigint[]")),
            "id"));

    connection.update(
        "INSERT INTO t (id, day, tags) VALUES (1, ?, ?), (2, ?, ?)",
        Value.untyped("2024-02-29"),
        List.of(),
        null,
        null);

    assertThat(all(connection.query("SELECT day, tags FROM t ORDER BY id")))
        .extracting(Struct::values)
        .containsExactly(List.of(LocalDate.of(2024, 2, 29), List.of()), Arrays.asList(null, null));
  }

  @SpannerTest(on = {BARE, STRICT})
  void structsGoInAsParametersAndComeOutInArrays() {
    List<Column> fields =
        List.of(new Column("id", Type.INT64), new Column("", Type.array(Type.STRING)));
    List<Struct> structs =
        List.of(
            Struct.of(fields, List.of(1L, List.of("a", "b"))),
            Struct.of(fields, Arrays.asList(null, null)));

    assertThat(column(connection.query("SELECT ?", structs))).containsExactly(structs);
    assertThat(column(connection.query("SELECT @s.id", structs.get(0)))).containsExactly(1L);
    assertThat(column(connection.query("SELECT @s IS NULL", Value.of(Type.struct(fields), null))))
        .containsExactly(true);
  }

  @SpannerTest(on = {BARE, STRICT})
  void protobufMessagesAndEnumsSurvive() {
    FileDescriptorSet descriptors =
        FileDescriptorSet.newBuilder()
            .addFile(Money.getDescriptor().getFile().toProto())
            .addFile(Code.getDescriptor().getFile().toProto())
            .build();
    connection.set(
        Settings.PROTO_DESCRIPTORS, Base64.getEncoder().encodeToString(descriptors.toByteArray()));
    connection.execute("CREATE PROTO BUNDLE (google.type.Money, google.rpc.Code)");
    db.ddl(
        "CREATE TABLE t (code google.rpc.Code, price google.type.Money, prices ARRAY<google.type.Money>) PRIMARY KEY (code)");
    Money price = Money.newBuilder().setCurrencyCode("EUR").setUnits(5).build();

    connection.update("INSERT INTO t (code, price) VALUES (?, ?)", Code.ABORTED, price);
    connection.write(
        List.of(
            Mutation.update("t")
                .set("code", Code.ABORTED)
                .set("prices", Arrays.asList(price, null))
                .build()));

    try (Rows rows =
        connection.read(Read.of("t", KeySet.of(Key.of(Code.ABORTED)), "code", "price", "prices"))) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.get("code", Code.class)).isEqualTo(Code.ABORTED);
      assertThat(rows.get("price", Money.class)).isEqualTo(price);
      assertThat(rows.get("prices", Money[].class)).containsExactly(price, null);
    }
  }

  @SpannerTest
  void valuesLargerThanAMessageAreJoined() {
    db.cuts(Cuts.standard());
    byte[] bytes = new byte[1_200_000];
    new Random(1).nextBytes(bytes);
    List<String> texts = Collections.nCopies(1500, "é€😀".repeat(100));

    try (Rows rows = connection.query("SELECT ?, ?", bytes, texts)) {
      assertThat(rows.next()).isTrue();
      assertThat(Arrays.mismatch(rows.getBytes(0), bytes)).isEqualTo(-1);
      assertThat(rows.get(1)).isEqualTo(texts);
    }
  }

  @SpannerTest
  void timeZoneAndLocaleChangeNothing() {
    TimeZone zone = TimeZone.getDefault();
    Locale locale = Locale.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Apia"));
    Locale.setDefault(Locale.forLanguageTag("tr-TR-u-ca-buddhist-nu-thai"));
    // Samoa skipped this day.
    List<Object> values =
        List.of(
            LocalDate.of(2011, 12, 30),
            Instant.parse("2011-12-30T10:30:00.5Z"),
            new BigDecimal("-1234.5"));
    try (Rows rows = connection.query(Statement.ofList("SELECT ? AS TIME_I, ?, ?", values))) {
      assertThat(rows.indexOf("time_i")).isZero();
      assertThat(all(rows)).extracting(Struct::values).containsExactly(values);
    } finally {
      TimeZone.setDefault(zone);
      Locale.setDefault(locale);
    }
  }

  /** Not every version of the emulator has these. */
  @SpannerTest(
      on = SCRIPTED,
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void uuidIntervalAndOidSurviveAScriptedServer() {
    UUID id = new UUID(-1, 1);
    Interval longest = Interval.of(-120_000, 3_660_000, Samples.MAX_NANOS);
    String idText = "ffffffff-ffff-ffff-0000-000000000001";
    String longestText = "P-10000Y3660000DT87840000H";
    db.answer(
        "SELECT",
        Answer.rows("a UUID, b ARRAY<INTERVAL>, c PG_OID")
            .row(idText, Arrays.asList(longestText, null), 7));
    List<Object> values = List.of(id, Arrays.asList(longest, null), 7L);

    List<Struct> rows =
        all(connection.query("SELECT ?, ?, ?", id, values.get(1), Value.of(Type.PG_OID, 7)));
    connection.write(
        List.of(Mutation.insert("t").set("a", id).set("b", values.get(1)).set("c", 7).build()));

    assertThat(rows).extracting(Struct::values).containsExactly(values);
    ListValue sent =
        Samples.encode(
            rows.get(0).fields(), List.of(idText, Arrays.asList(longestText, null), "7"));
    ExecuteSqlRequest query = db.await("ExecuteStreamingSql").request(ExecuteSqlRequest.class);
    List<String> names = List.of("p1", "p2", "p3");
    assertThat(names.stream().map(query.getParams()::getFieldsOrThrow))
        .containsExactlyElementsOf(sent.getValuesList());
    assertThat(names.stream().map(query::getParamTypesOrThrow))
        .containsExactly(
            Samples.encode(Type.UUID),
            Samples.encode(Type.array(Type.INTERVAL)),
            Samples.encode(Type.PG_OID));
    assertThat(db.requests(CommitRequest.class).get(0).getMutations(0).getInsert().getValuesList())
        .containsExactly(sent);
  }

  @SpannerTest
  void theExamplesOfTheManualRun() {
    db.ddl(
        "CREATE TABLE pet (id INT64, name STRING(40), born DATE, doc JSON, tags ARRAY<INT64>) PRIMARY KEY (id)",
        "CREATE INDEX pet_name ON pet (name)");

    connection.update(
        "INSERT INTO pet (id, name, born, doc, tags) VALUES (?, ?, ?, ?, ?)",
        1,
        "Rex",
        LocalDate.of(2020, 2, 29),
        Value.of(Type.JSON, "{\"legs\":4}"),
        List.of(7, 8));

    connection.write(
        List.of(
            Mutation.insert("pet").set("id", 2).set("name", "Tom").build(),
            Mutation.delete("pet", KeySet.range(Key.of(100), true, Key.of(200), false))));
    Read named = Read.of("pet", KeySet.of(Key.of("Tom")), "id").index("pet_name").limit(10);

    try (Rows rows = connection.query("SELECT born, tags FROM pet WHERE id = ?", 1)) {
      rows.next();
      LocalDate born = rows.getDate("born");
      int[] tags = rows.get("tags", int[].class);

      assertThat(born).isEqualTo("2020-02-29");
      assertThat(tags).containsExactly(7, 8);
    }
    assertThat(column(connection.read(named))).containsExactly(2L);
  }

  private List<Case> cases() {
    boolean postgres = db.dialect() == POSTGRESQL;
    String widest = "9".repeat(29) + ".999999999";
    List<Object> numerics =
        new ArrayList<>(
            List.of(
                new BigDecimal(widest),
                new BigDecimal("-" + widest),
                new BigDecimal("0.000000001")));
    if (postgres) {
      numerics.addAll(
          List.of(
              new BigDecimal("1" + "0".repeat(200) + "." + "0".repeat(200) + "10"), Double.NaN));
    }
    return List.of(
        new Case(pick("BOOL", "boolean"), Type.BOOL, true, List.of(true, false)),
        new Case(
            pick("INT64", "bigint"), Type.INT64, true, List.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L)),
        new Case(
            pick("FLOAT32", "real"),
            Type.FLOAT32,
            false,
            List.of(0.1f, Float.MAX_VALUE, Float.MIN_VALUE, Float.NaN, Float.NEGATIVE_INFINITY)),
        new Case(
            pick("FLOAT64", "double precision"),
            Type.FLOAT64,
            true,
            List.of(
                Double.NEGATIVE_INFINITY,
                0.1,
                Double.MAX_VALUE,
                Double.MIN_VALUE,
                Double.NaN,
                Double.POSITIVE_INFINITY)),
        new Case(
            pick("NUMERIC", "numeric"),
            postgres ? Type.PG_NUMERIC : Type.NUMERIC,
            !postgres,
            numerics),
        new Case(
            pick("STRING(MAX)", "varchar"),
            Type.STRING,
            true,
            List.of("", "é€😀'\"\\\n".repeat(30), "NaN")),
        new Case(
            pick("BYTES(MAX)", "bytea"),
            Type.BYTES,
            true,
            List.of(new byte[0], new byte[] {0, -1, -2, 127})),
        new Case(
            pick("DATE", "date"),
            Type.DATE,
            true,
            List.of(LocalDate.of(1, 1, 1), LocalDate.of(9999, 12, 31), LocalDate.of(1582, 10, 10))),
        new Case(
            pick("TIMESTAMP", "timestamptz"),
            Type.TIMESTAMP,
            true,
            List.of(Samples.FIRST, Samples.LAST, Instant.ofEpochSecond(-1, 1))),
        new Case(
            pick("JSON", "jsonb"),
            postgres ? Type.PG_JSONB : Type.JSON,
            false,
            List.of(pick("{\"a\":[1,null]}", "{\"a\": [1, null]}"), "null")));
  }

  private String table(String name, List<String> columns, String key) {
    String start = "CREATE TABLE " + name + " (" + String.join(", ", columns);
    return pick(start + ") PRIMARY KEY (" + key + ")", start + ", PRIMARY KEY (" + key + "))");
  }

  private String pick(String googleSql, String postgres) {
    return db.dialect().pick(googleSql, postgres);
  }

  private List<Object> numbers(KeySet keys) {
    return column(connection.read(Read.of("t", keys, "n")));
  }

  private static List<Value> typed(List<Column> columns, List<Object> row) {
    List<Value> values = new ArrayList<>();
    for (Column column : columns) {
      values.add(Value.of(column.type(), row.get(values.size())));
    }
    return values;
  }

  private static List<Object> column(Rows rows) {
    return all(rows).stream().map(row -> row.values().get(0)).toList();
  }

  private static List<Struct> all(Rows rows) {
    try (rows) {
      List<Struct> all = new ArrayList<>();
      while (rows.next()) {
        List<Object> cells = new ArrayList<>();
        for (int i = 0; i < rows.columns().size(); i++) {
          cells.add(rows.get(i));
        }
        all.add(Struct.of(rows.columns(), cells));
      }
      return all;
    }
  }
}
