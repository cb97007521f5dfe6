package dev.crowfoot.testkit;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fresh database for one test and, unless it is {@link Backend#BARE}, the strict Spanner in front
 * of it. Thread-safe.
 *
 * <p>A <em>pattern</em> chooses calls: a method ({@code "Commit"}), a whole {@link Call#shape}
 * ({@code "ExecuteSql(begin)"}), {@code "*"} for every call that {@link #calls()} lists, or several
 * of those joined by {@code |}.
 */
public final class TestDatabase implements AutoCloseable {
  private static final String RUN = Long.toString(new Random().nextLong() >>> 24, 36);
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Backend backend;
  private final SqlDialect dialect;
  private final String name;
  private final @Nullable Host host;
  private final Engine engine;
  private final DirectSql direct;
  private final @Nullable StrictSpanner strict;
  private final AtomicBoolean closed = new AtomicBoolean();

  private TestDatabase(Backend backend, SqlDialect dialect, @Nullable Host host) {
    String id = "test-" + RUN + "-" + COUNT.incrementAndGet();
    if (host != null) {
      host.createDatabase(id, dialect);
    }
    this.backend = backend;
    this.dialect = dialect;
    this.name = (host == null ? Host.TEST_INSTANCE : host.instance()) + "/databases/" + id;
    this.host = host;
    this.engine = host == null ? new ScriptedEngine(dialect) : new EmulatorEngine(host.upstream());
    this.direct = new DirectSql(engine, name);
    this.strict = backend == Backend.BARE ? null : new StrictSpanner(engine);
  }

  /**
   * Creates a database, which the caller must close. Needs no JUnit.
   *
   * @throws dev.crowfoot.emulator.EmulatorException if it needs the emulator and cannot start it
   */
  public static TestDatabase open(Backend backend, SqlDialect dialect) {
    Host host =
        switch (backend) {
          case BARE -> Host.bare(System.getenv());
          case STRICT -> Host.emulator();
          case SCRIPTED -> null;
        };
    return new TestDatabase(backend, dialect, host);
  }

  /** Returns what answers its calls. */
  public Backend backend() {
    return backend;
  }

  /** Returns its dialect. */
  public SqlDialect dialect() {
    return dialect;
  }

  /** Returns {@code projects/P/instances/I/databases/D}. */
  public String name() {
    return name;
  }

  /** Returns {@code host:port}. */
  public String endpoint() {
    return strict != null ? strict.endpoint() : requireNonNull(host).endpoint();
  }

  /** Returns its connection string, to which {@code ;key=value} can be appended. */
  public String url() {
    return endpoint() + "/" + name + ";usePlainText=" + (host == null || !host.isReal());
  }

  /** Returns {@link #url()} with the prefix {@code jdbc:cloudspanner://}. */
  public String jdbcUrl() {
    return "jdbc:cloudspanner://" + url();
  }

  /** Changes the schema, with no driver and no recorded call. */
  public TestDatabase ddl(String... statements) {
    direct.ddl(List.of(statements));
    return this;
  }

  /** Commits DML in one transaction, with no driver and no recorded call. Returns the row count. */
  public long update(String... statements) {
    return direct.update(List.of(statements));
  }

  /** Runs a query with no driver and no recorded call. Cells are text; a null is {@code "NULL"}. */
  public List<List<String>> query(String sql) {
    return direct.query(sql);
  }

  /** Like {@link #query}, with each row's cells joined by commas. */
  public List<String> rows(String sql) {
    return query(sql).stream().map(row -> String.join(",", row)).toList();
  }

  /** Returns the shapes of the calls so far, without sessions, the dialect query and polls. */
  public List<String> calls() {
    return calls("*").stream().map(Call::shape).toList();
  }

  /** Returns the calls so far that match a pattern. */
  public List<Call> calls(String pattern) {
    return allCalls().stream().filter(call -> call.matches(pattern)).toList();
  }

  /** Returns every call so far. */
  public List<Call> allCalls() {
    return strict().log.all();
  }

  /** Returns the requests so far that are of this protobuf class, without the dialect query. */
  public <T> List<T> requests(Class<T> type) {
    return allCalls().stream()
        .filter(call -> !call.asksForDialect() && call.hasRequest(type))
        .map(call -> call.request(type))
        .toList();
  }

  /** Forgets the calls so far. */
  public void clearCalls() {
    strict().log.clear();
  }

  /** Returns the first call that matches a pattern, waiting for it to arrive if need be. */
  public Call await(String pattern) {
    return await(pattern, 1);
  }

  /** Like {@link #await(String)}, for the nth such call, from 1. */
  public Call await(String pattern, int nth) {
    return strict().log.await(pattern, nth);
  }

  /** Chooses calls for a fault or a gate. */
  public Trigger on(String pattern) {
    return new Trigger(strict().faults, pattern, "", 0, 1);
  }

  /** Asks a source, such as {@link RandomFaults}, about every call that has no other fault. */
  public TestDatabase faults(FaultSource source) {
    strict().faults.source(source);
    return this;
  }

  /** Removes every fault, and releases every gate. */
  public void clearFaults() {
    strict().faults.clear();
  }

  /**
   * Answers each statement that contains a text, or read of such a table, in place of the emulator.
   * The answers are given in turn, and the last one from then on. The newest matching text wins.
   */
  public TestDatabase answer(String sqlFragment, Answer first, Answer... later) {
    List<Answer> answers = Stream.concat(Stream.of(first), Stream.of(later)).toList();
    AtomicInteger next = new AtomicInteger();
    return answer(
        sqlFragment,
        call -> answers.get(next.getAndUpdate(n -> Math.min(n + 1, answers.size() - 1))));
  }

  /** Like {@link #answer(String, Answer, Answer...)}, with an answer made for each statement. */
  public TestDatabase answer(String sqlFragment, Function<Call, Answer> answers) {
    strict().script.add(sqlFragment, answers);
    return this;
  }

  /** Sets how results are cut into messages from now on. */
  public TestDatabase cuts(Cuts cuts) {
    strict().statements.cuts(cuts);
    return this;
  }

  /** Delays every call from now on. */
  public TestDatabase latency(Duration latency) {
    strict().latency(latency);
    return this;
  }

  /** If off, a request for a multiplexed session gets a regular one, as from older emulators. */
  public TestDatabase multiplexed(boolean on) {
    strict().sessions.multiplex(on);
    return this;
  }

  /** Forgets every session, and rolls back its transactions. */
  public void expireSessions() {
    strict().sessions.all().forEach(strict().transactions::drop);
  }

  /** Closes every network connection and stops listening. Sessions and transactions survive. */
  public void stopServer() {
    strict().stop();
  }

  /** Closes every network connection, and listens again on the same port. */
  public void restartServer() {
    strict().restart();
  }

  /** Stops these rules from failing the test. What Spanner refuses is still refused. */
  public TestDatabase waive(Rule... rules) {
    Arrays.stream(rules).forEach(strict().breaches::waive);
    return this;
  }

  /**
   * Excuses open transactions whose id the client never used. For tests that cancel at any moment,
   * where the reply with an id can cross the cancellation on the wire.
   */
  public TestDatabase excuseUnclaimedTransactions() {
    strict().transactions.excuseUnclaimed();
    return this;
  }

  /**
   * Stops the server and drops the database. Idempotent.
   *
   * @throws AssertionError if a {@link Rule} was broken
   */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      if (strict != null) {
        strict.verify();
      }
    } finally {
      if (strict != null) {
        strict.close();
      }
      if (host != null && engine instanceof EmulatorEngine emulator) {
        emulator.close();
        host.dropDatabase(name);
      }
    }
  }

  @Override
  public String toString() {
    return backend + " " + dialect;
  }

  StrictSpanner strict() {
    if (strict == null) {
      throw new IllegalStateException(
          "A BARE database has no strict Spanner to record or change calls.");
    }
    return strict;
  }
}
