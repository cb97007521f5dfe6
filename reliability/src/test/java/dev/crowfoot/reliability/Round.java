package dev.crowfoot.reliability;

import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.server.Server;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.RandomFaults;
import dev.crowfoot.testkit.Rule;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** One seed: a fresh database, its faults, and workers that compete for its accounts. */
final class Round {
  static final Duration HANG_LIMIT = Duration.ofSeconds(45);
  static final List<Client.Kind> CLIENTS = List.of(Client.Kind.values());
  static final int WORKERS = 2;
  static final int TRANSACTIONS_EACH = 50;

  private static final String TOKEN = "simulation";

  private final long seed;
  private final Tally tally;
  private final ExecutorService threads;
  private final SplittableRandom random;
  private final RandomFaults faults;
  private final List<Throwable> findings = new ArrayList<>();
  private String url;
  private Bank bank;
  private Database database;
  private Server server;

  Round(long seed, Tally tally, ExecutorService threads) {
    this.seed = seed;
    this.tally = tally;
    this.threads = threads;
    this.random = new SplittableRandom(seed);
    this.faults = new RandomFaults(seed, random.nextDouble(0.03, 0.2), true);
  }

  /** Throws, with the seed and the fault schedule, if anything was wrong. */
  void run() {
    try (TestDatabase db =
        TestDatabase.open(
            Backend.STRICT, seed % 11 == 5 ? SqlDialect.POSTGRESQL : SqlDialect.GOOGLE_SQL)) {
      bank = new Bank(db);
      prepare(db);
      try (Database own = Database.open(url);
          Server listening =
              Server.builder().database(DatabaseOptions.parse(url)).tcp(0).token(TOKEN).start()) {
        database = own;
        server = listening;
        runWorkers();
      }
      Databases.closeIdle();
      tally.add("calls", db.allCalls().size());
      // A worker that gave up has not reported its last transfer.
      if (findings.isEmpty()) {
        bank.audit();
      }
    } catch (AssertionError | RuntimeException | IOException e) {
      findings.add(e);
    }
    tally.countFaults(faults.schedule());
    if (!findings.isEmpty()) {
      AssertionError error =
          new AssertionError(
              "Seed "
                  + seed
                  + " failed. Run it again with -Dsimulation.seed="
                  + seed
                  + ".\n"
                  + findings.stream().map(Throwable::toString).collect(Collectors.joining("\n"))
                  + "\nThe fault schedule:\n  "
                  + String.join("\n  ", faults.schedule()));
      findings.forEach(error::addSuppressed);
      throw error;
    }
  }

  /**
   * Whether workers cancel, time out and close. Without that, no open transaction has an excuse.
   */
  boolean disturbs() {
    return seed % 3 != 0;
  }

  Bank bank() {
    return bank;
  }

  Tally tally() {
    return tally;
  }

  Executor threads() {
    return threads;
  }

  Client connect(Client.Kind kind, long clientSeed) {
    return switch (kind) {
      case BLOCKING -> new BlockingClient(database.connect());
      case ASYNC -> new AsyncClient(database.connect(), clientSeed);
      case JDBC -> new JdbcClient("jdbc:cloudspanner://" + url);
      case SOCKET ->
          new SocketClient(
              Integer.parseInt(server.address().replaceAll(".*:", "")), TOKEN, clientSeed);
    };
  }

  private void prepare(TestDatabase db) {
    Cuts cuts = random.nextInt(6) == 0 ? Cuts.random(seed).withoutTokens() : Cuts.random(seed);
    boolean multiplexed = seed % 4 != 0;
    db.cuts(random.nextBoolean() ? cuts : cuts.withoutLast())
        .multiplexed(multiplexed)
        .faults(faults);
    // Like a cancellation, a restart can lose a reply that was sent, and a regular session with it.
    if (disturbs() && multiplexed && seed % 5 == 2) {
      db.on("*").skip(random.nextInt(200)).inject(Fault.loseReply().then(() -> restart(db)));
    }
    // Transfers share their SQL, so the server cannot tell a retry from the next transfer.
    db.waive(Rule.PREVIOUS_TRANSACTION_ID);
    if (disturbs()) {
      db.excuseUnclaimedTransactions();
    }
    url = db.url() + ";stream_idle_timeout=300ms;prefetch_chunks=" + random.nextInt(1, 5);
  }

  private void restart(TestDatabase db) {
    db.restartServer();
    tally.add("fault restartServer()", 1);
  }

  private void runWorkers() {
    Map<Worker, Future<?>> running = new LinkedHashMap<>();
    for (int i = 0; i < WORKERS + seed % 2; i++) {
      Worker worker = new Worker(this, random.split(), 1000L * i);
      running.put(worker, threads.submit(() -> worker.run(TRANSACTIONS_EACH)));
    }
    running.forEach(this::join);
  }

  /** A worker has hung if it is still on the same transaction after the limit. */
  private void join(Worker worker, Future<?> result) {
    for (String before = null; !worker.doing().equals(before); ) {
      before = worker.doing();
      try {
        result.get(HANG_LIMIT.toSeconds() + 5, TimeUnit.SECONDS);
        return;
      } catch (ExecutionException | InterruptedException e) {
        findings.add(
            new AssertionError("In " + worker.doing() + ": " + e.getCause(), e.getCause()));
        return;
      } catch (TimeoutException e) {
        if (worker.doing().equals(before)) {
          findings.add(new AssertionError("A worker hangs in " + before, e));
          return;
        }
      }
    }
  }
}
