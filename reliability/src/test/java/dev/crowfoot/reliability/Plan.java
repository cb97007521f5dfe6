package dev.crowfoot.reliability;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One transaction of a worker, all drawn from its seed.
 *
 * @param momentPercent when the disturbance comes, as a share of a usual transaction's time
 */
record Plan(
    Client.Kind client,
    Way way,
    Opening opening,
    Writes writes,
    boolean readsByKey,
    boolean savepoint,
    int rowsBeforeWrites,
    Disturbance disturbance,
    int momentPercent) {
  /** A value of {@link #rowsBeforeWrites}: no result is open during the writes. */
  static final int NO_CURSOR = -1;

  static final Plan RIVAL =
      new Plan(
          Client.Kind.BLOCKING,
          Way.AUTOCOMMIT_BATCH,
          Opening.READ,
          Writes.BATCH,
          false,
          false,
          NO_CURSOR,
          Disturbance.STATEMENT_TIMEOUT,
          2000);

  /** How the work is put in a transaction. */
  enum Way {
    /** The driver runs the function again after an abort. */
    RUNNER,
    /** Begin, read, write, commit; the driver replays it after an abort. */
    REPLAYED,
    /** Begin, updates and commit, all sent without waiting. */
    QUEUED,
    AUTOCOMMIT_BATCH,
    MUTATIONS_ALONE,
    SCAN,
    /** Accounts and ledger in one read-only transaction. */
    READ_ONLY
  }

  /** The first statement. */
  enum Opening {
    READ,
    /** Fails or not according to the data, and the transfer records which. */
    BRANCH,
    /** Fails harmlessly, except in a queue, where nobody waits to see it. */
    BAD_SQL,
    /** Fails, and dooms the transaction. */
    DUPLICATE_KEY
  }

  /** How the computed balances are written. */
  enum Writes {
    ONE_BY_ONE,
    RETURNING,
    BATCH,
    AUTO_BATCH,
    MUTATIONS,
    /** Sent together with the commit, without waiting. */
    QUEUED
  }

  /** What the application does to its own work. */
  enum Disturbance {
    NONE,
    CANCEL,
    CLOSE,
    STATEMENT_TIMEOUT,
    TRANSACTION_TIMEOUT
  }

  static Plan draw(SplittableRandom random, List<Client.Kind> clients, boolean disturbs) {
    Client.Kind client = clients.get(random.nextInt(clients.size()));
    boolean hasRunner = client == Client.Kind.BLOCKING || client == Client.Kind.ASYNC;
    Way way = pick(random, Way.values(), hasRunner ? 4 : 0, 7, 3, 1, 1, 1, 1);
    return new Plan(
        client,
        way,
        pick(random, Opening.values(), 12, 6, 1, 1),
        pick(random, Writes.values(), 2, 1, 2, 1, 6, 2),
        random.nextInt(4) != 0,
        way == Way.REPLAYED && random.nextInt(4) == 0,
        random.nextInt(3) == 0 ? random.nextInt(Bank.ACCOUNTS + 1) : NO_CURSOR,
        disturbs ? pick(random, Disturbance.values(), 12, 3, 2, 1, 1) : Disturbance.NONE,
        random.nextInt(110));
  }

  private static <T> T pick(SplittableRandom random, T[] choices, int... weights) {
    int ticket = random.nextInt(IntStream.of(weights).sum());
    int index = 0;
    while (ticket >= weights[index]) {
      ticket -= weights[index++];
    }
    return choices[index];
  }
}
