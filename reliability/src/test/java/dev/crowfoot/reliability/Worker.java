package dev.crowfoot.reliability;

import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.SpannerException;
import dev.crowfoot.reliability.Bank.Outcome;
import dev.crowfoot.reliability.Plan.Disturbance;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs plan after plan on connections that it keeps, so that each meets what the last one left. */
final class Worker {
  private static final long RIVAL_IDS = 1_000_000;

  private final Round round;
  private final SplittableRandom random;
  private final long firstId;
  private final Map<Client.Kind, Client> clients = new EnumMap<>(Client.Kind.class);
  private volatile String doing = "";

  /** Follows the median, so that disturbances fall all over a transaction on any machine. */
  private long usualMicros = 30_000;

  Worker(Round round, SplittableRandom random, long firstId) {
    this.round = round;
    this.random = random;
    this.firstId = firstId;
  }

  void run(int transactions) {
    try {
      for (int i = 0; i < transactions; i++) {
        Plan plan = Plan.draw(random, Round.CLIENTS, round.disturbs());
        long source = random.nextInt(Bank.ACCOUNTS);
        long target = (source + random.nextInt(1, Bank.ACCOUNTS)) % Bank.ACCOUNTS;
        doing = "transfer " + (firstId + i) + ", " + plan;
        run(
            plan,
            new Transfer(
                firstId + i, source, target, random.nextInt(1, 100), Transfer.NONE, Transfer.NONE));
      }
    } finally {
      clients.values().forEach(Client::close);
    }
  }

  /** Returns what it is doing, or was when it failed. */
  String doing() {
    return doing;
  }

  private void run(Plan plan, Transfer transfer) {
    long clientSeed = random.nextLong();
    Client client = clients.computeIfAbsent(plan.client(), kind -> round.connect(kind, clientSeed));
    configure(client, plan);
    Job job = new Job(round.bank(), plan, client, transfer, () -> rival(transfer, clientSeed));
    AtomicBoolean claimed = new AtomicBoolean();
    CompletableFuture<Void> disturbed = disturbLater(client, plan, claimed);
    SpannerException failure = null;
    long start = System.nanoTime();
    try {
      job.run();
    } catch (SpannerException e) {
      failure = e;
    }
    if (plan.disturbance() == Disturbance.NONE) {
      usualMicros += usualMicros / (System.nanoTime() - start > usualMicros * 1000 ? 4 : -5);
    }
    boolean struck = claimed.getAndSet(true);
    if (struck) {
      disturbed.join();
    }
    Outcome outcome =
        failure == null
            ? Outcome.COMMITTED
            : failure instanceof CommitUnknownException ? Outcome.UNKNOWN : Outcome.FAILED;
    if (plan.way() != Plan.Way.SCAN && plan.way() != Plan.Way.READ_ONLY) {
      round.bank().report(job.transfer(), outcome, plan + ", " + failure);
    }
    round.tally().count(plan, outcome, failure);
    if (job.wentOnAfterFailure()) {
      round.tally().add("went on after " + plan.opening(), 1);
    }
    if (outcome == Outcome.FAILED && !isExplained(failure, plan, struck)) {
      throw new AssertionError(
          "Nothing that was done to the transaction explains: " + failure, failure);
    }
    if (struck && plan.disturbance() == Disturbance.CLOSE) {
      clients.remove(plan.client());
      return;
    }
    if (job.needsRollback()) {
      client.rollback();
    }
    // Refused if a transaction is still open.
    client.update(Sql.of("RESET ALL"));
  }

  /** Moves one coin out of the same account. It needs a timeout, as this worker may hold locks. */
  private void rival(Transfer other, long seed) {
    if (round.disturbs() && seed % 2 == 0) {
      Worker rival = new Worker(round, new SplittableRandom(seed), 0);
      try {
        rival.run(
            Plan.RIVAL,
            new Transfer(
                RIVAL_IDS + other.id(),
                other.source(),
                other.target(),
                1,
                Transfer.NONE,
                Transfer.NONE));
      } finally {
        rival.clients.values().forEach(Client::close);
      }
    }
  }

  private void configure(Client client, Plan plan) {
    if (plan.writes() == Plan.Writes.AUTO_BATCH) {
      client.update(Sql.of("SET AUTO_BATCH_DML = " + (plan.opening() == Plan.Opening.READ)));
    }
    if (isTimeout(plan)) {
      client.update(
          Sql.of(
              "SET "
                  + plan.disturbance()
                  + " = '"
                  + (1000
                      + momentMicros(plan)
                          / (plan.disturbance() == Disturbance.STATEMENT_TIMEOUT ? 2 : 1))
                  + "us'"));
    }
  }

  private CompletableFuture<Void> disturbLater(Client client, Plan plan, AtomicBoolean claimed) {
    if (plan.disturbance() != Disturbance.CANCEL && plan.disturbance() != Disturbance.CLOSE) {
      return CompletableFuture.completedFuture(null);
    }
    Runnable strike = plan.disturbance() == Disturbance.CANCEL ? client::cancel : client::close;
    return CompletableFuture.runAsync(
        () -> {
          if (!claimed.getAndSet(true)) {
            strike.run();
          }
        },
        CompletableFuture.delayedExecutor(
            momentMicros(plan), TimeUnit.MICROSECONDS, round.threads()));
  }

  private long momentMicros(Plan plan) {
    return usualMicros * plan.momentPercent() / 100;
  }

  private static boolean isTimeout(Plan plan) {
    return plan.disturbance() == Disturbance.STATEMENT_TIMEOUT
        || plan.disturbance() == Disturbance.TRANSACTION_TIMEOUT;
  }

  /** The driver must ride out every injected fault, save those that leave it no safe way on. */
  private static boolean isExplained(SpannerException failure, Plan plan, boolean struck) {
    boolean reads = plan.way() == Plan.Way.SCAN || plan.way() == Plan.Way.READ_ONLY;
    String message = failure.getMessage();
    return switch (failure.code()) {
      case ABORTED -> plan.way() == Plan.Way.REPLAYED;
      case NOT_FOUND ->
          (reads && message.contains("Session not found")) || message.contains("ghost");
      case INVALID_ARGUMENT -> message.contains("ghost");
      case ALREADY_EXISTS -> plan.opening() == Plan.Opening.DUPLICATE_KEY;
      case DEADLINE_EXCEEDED -> isTimeout(plan);
      case CANCELLED -> struck;
      case FAILED_PRECONDITION -> struck || isTimeout(plan);
      default -> false;
    };
  }
}
