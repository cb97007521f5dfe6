package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Mutation;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A connection to accounts 1, 2 and 3, which hold 100 each. */
abstract class BankFixture {
  static final String SELECT = "SELECT id, balance FROM account ORDER BY id";
  static final String ADD = "UPDATE account SET balance = balance + ? WHERE id = ?";
  static final String INSERT = "INSERT INTO account (id, balance) VALUES (?, 0)";
  static final String BAD_QUERY = "SELECT 1 FROM ghost";
  static final String BAD_UPDATE = "DELETE FROM ghost WHERE TRUE";
  static final List<String> UNTOUCHED = List.of("1,100", "2,100", "3,100");

  static final String QUERY = "ExecuteStreamingSql";
  static final String UPDATE = "ExecuteSql";
  static final String BATCH = "ExecuteBatchDml";
  static final String BEGIN = "BeginTransaction";
  static final String COMMIT = "Commit";
  static final String ROLLBACK = "Rollback";
  static final String FIRST_QUERY = "ExecuteStreamingSql(begin)";
  static final String FIRST_UPDATE = "ExecuteSql(begin)";
  static final String FIRST_BATCH = "ExecuteBatchDml(begin)";
  static final String SINGLE_QUERY = "ExecuteStreamingSql(single-use)";

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  final ManualAlarms clock = new ManualAlarms();

  TestDatabase db;
  Database database;
  Connection c;
  AsyncConnection a;

  void open() {
    open(spanner.strict(), "");
  }

  void open(String properties) {
    open(spanner.strict(), properties);
  }

  void open(TestDatabase target, String properties) {
    db = target;
    if (db.backend() != Backend.SCRIPTED) {
      createAccounts(db);
    }
    database = Databases.open(DatabaseOptions.parse(db.url() + properties), null, clock);
    c = database.connect();
    a = c.async();
  }

  @AfterEach
  void closeDatabase() {
    if (database != null) {
      database.close();
    }
    clock.close();
  }

  static void createAccounts(TestDatabase db) {
    db.ddl(
        db.dialect() == SqlDialect.POSTGRESQL
            ? "CREATE TABLE account (id bigint PRIMARY KEY, balance bigint)"
            : "CREATE TABLE account (id INT64 NOT NULL, balance INT64) PRIMARY KEY (id)");
    db.update("INSERT INTO account (id, balance) VALUES (1, 100), (2, 100), (3, 100)");
  }

  List<String> stored() {
    return db.rows(SELECT);
  }

  /** Checks the calls since the last check. Only the strict Spanner records them. */
  void assertCalls(String... expected) {
    if (db.backend() != Backend.BARE) {
      assertThat(db.calls()).containsExactly(expected);
      db.clearCalls();
    }
  }

  static Mutation account(long id, long balance) {
    return Mutation.insert("account").set("id", id).set("balance", balance).build();
  }

  static List<String> read(Rows rows) {
    try (rows) {
      List<String> all = new ArrayList<>();
      while (rows.next()) {
        all.add(text(rows));
      }
      return all;
    }
  }

  static String text(Row row) {
    return IntStream.range(0, row.columns().size())
        .mapToObj(row::getString)
        .collect(Collectors.joining(","));
  }

  static SpannerException fails(ErrorCode code, Runnable call) {
    return check(code, catchThrowable(call::run));
  }

  static SpannerException fails(ErrorCode code, CompletableFuture<?> future) {
    return check(code, future.handle((value, error) -> error).join());
  }

  /** Runs blocking work on a thread of its own, and gives its very exception. */
  static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    new Thread(
            () -> {
              try {
                result.complete(work.get());
              } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
              }
            })
        .start();
    return result;
  }

  private static SpannerException check(ErrorCode code, Throwable thrown) {
    assertThat(thrown).isInstanceOf(SpannerException.class);
    SpannerException error = (SpannerException) thrown;
    assertThat(error.code()).as(error.getMessage()).isEqualTo(code);
    return error;
  }
}
