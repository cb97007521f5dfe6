package dev.crowfoot.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncOperations;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.reliability.Plan.Opening;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Runs one plan on a client, as an application would, and checks all that it sees on the way. */
final class Job {
  private static final long JUNK_ID = 1L << 40;

  private final Bank bank;
  private final Plan plan;
  private final Client client;
  private final Runnable rival;
  private volatile Transfer transfer;
  private boolean wentOnAfterFailure;
  private boolean doomed;
  private boolean needsRollback;

  /** {@code rival} changes the source's balance from another connection, if it can. */
  Job(Bank bank, Plan plan, Client client, Transfer transfer, Runnable rival) {
    this.rival = rival;
    this.bank = bank;
    this.plan = plan;
    this.client = client;
    this.transfer =
        plan.way() == Plan.Way.MUTATIONS_ALONE
            ? new Transfer(transfer.id(), 0, 0, 0, Transfer.NONE, Transfer.NONE)
            : transfer;
  }

  /** Returns the transfer as its latest attempt wrote it. */
  Transfer transfer() {
    return transfer;
  }

  /** Whether it has begun a transaction and not asked to commit it. */
  boolean needsRollback() {
    return needsRollback;
  }

  boolean wentOnAfterFailure() {
    return wentOnAfterFailure;
  }

  /** Returns only if the work was reported committed. */
  void run() {
    switch (plan.way()) {
      case RUNNER -> inRunner();
      case REPLAYED -> replayed();
      case QUEUED -> queued();
      case AUTOCOMMIT_BATCH -> Bank.checkCounts(3, client.batch(blindUpdates()));
      case MUTATIONS_ALONE -> client.write(List.of(transfer.put()));
      case SCAN -> Bank.checkScan(client.rows(Bank.scan(plan.readsByKey())));
      case READ_ONLY -> readOnly();
    }
    assertThat(doomed).as("committed after a failure that dooms the transaction").isFalse();
  }

  private void inRunner() {
    if (client instanceof BlockingClient blocking) {
      blocking.inRunner(work -> write(work, read(work)));
    } else {
      ((AsyncClient) client).inRunner(this::withoutWaiting);
    }
  }

  private CompletionStage<?> withoutWaiting(AsyncOperations work) {
    return balanceOf(work, transfer.source())
        .thenCombine(
            balanceOf(work, transfer.target()), (source, target) -> new Balances(source, target))
        .thenCompose(
            balances -> {
              transfer = transfer.having(balances.source(), Transfer.NONE);
              List<CompletableFuture<Long>> counts =
                  updates(balances).stream().map(sql -> work.update(sql.statement())).toList();
              return CompletableFuture.allOf(counts.toArray(CompletableFuture[]::new))
                  .thenRun(
                      () ->
                          Bank.checkCounts(
                              3, counts.stream().mapToLong(CompletableFuture::join).toArray()));
            });
  }

  private static CompletableFuture<Long> balanceOf(AsyncOperations work, long account) {
    return work.query(Bank.balance(account, false).statement())
        .thenCompose(rows -> rows.toList())
        .thenApply(rows -> Bank.onlyValue(rows.stream().map(Cursor::text).toList()));
  }

  private void replayed() {
    needsRollback = true;
    client.begin(false);
    Balances balances = read(client);
    if (plan.savepoint()) {
      client.savepoint();
      client.update(Bank.add(transfer.target(), 1000));
      client.write(List.of(new Transfer(JUNK_ID + transfer.id(), 0, 0, 0, 0, 0).put()));
      client.rollbackToSavepoint();
    }
    if (plan.writes() == Plan.Writes.QUEUED) {
      needsRollback = false;
      Bank.checkCounts(3, client.updateAndCommit(false, updates(balances)));
    } else {
      write(client, balances);
      needsRollback = false;
      client.commit();
    }
  }

  private void queued() {
    List<Sql> updates = new ArrayList<>(blindUpdates());
    if (plan.opening() == Opening.BAD_SQL || plan.opening() == Opening.DUPLICATE_KEY) {
      doomed = true;
      updates.add(
          (int) (transfer.id() % 4),
          plan.opening() == Opening.BAD_SQL ? Bank.BAD_UPDATE : Bank.DUPLICATE);
    }
    Bank.checkCounts(updates.size(), client.updateAndCommit(true, updates));
  }

  private void readOnly() {
    needsRollback = true;
    client.begin(true);
    try (Cursor scan = client.query(Bank.scan(plan.readsByKey()))) {
      List<List<String>> ledger = client.rows(Bank.LEDGER);
      List<List<String>> accounts = scan.take(Integer.MAX_VALUE);
      Bank.checkScan(accounts);
      Bank.checkBooks(accounts, ledger);
    }
    needsRollback = false;
    client.commit();
  }

  private record Balances(long source, long target) {}

  private Balances read(Work work) {
    long parity = Transfer.NONE;
    switch (plan.opening()) {
      case READ -> {}
      case BRANCH -> {
        parity =
            fails(() -> work.rows(Bank.requireOdd(transfer.source())), ErrorCode.OUT_OF_RANGE)
                ? 0
                : 1;
        if (parity == 0 && plan.way() == Plan.Way.REPLAYED) {
          // The failure has left this transaction without locks, so what it showed can go stale.
          rival.run();
        }
      }
      case BAD_SQL ->
          assertThat(
                  fails(
                      () -> work.update(Bank.BAD_UPDATE),
                      ErrorCode.INVALID_ARGUMENT,
                      ErrorCode.NOT_FOUND))
              .isTrue();
      case DUPLICATE_KEY -> {
        doomed = true;
        assertThat(fails(() -> work.update(Bank.DUPLICATE), ErrorCode.ALREADY_EXISTS)).isTrue();
      }
    }
    long source = Bank.onlyValue(work.rows(Bank.balance(transfer.source(), plan.readsByKey())));
    long target;
    // Closed before its end has been seen.
    try (Cursor cursor = work.query(Bank.balance(transfer.target(), plan.readsByKey()))) {
      target = Bank.onlyValue(cursor.take(1));
    }
    transfer = transfer.having(source, parity);
    return new Balances(source, target);
  }

  /** A scan that was opened before the writes must not see them, however it is resumed. */
  private void write(Work work, Balances balances) {
    if (plan.rowsBeforeWrites() == Plan.NO_CURSOR) {
      writeBalances(work, balances);
      return;
    }
    try (Cursor scan = work.query(Bank.scan(plan.readsByKey()))) {
      List<List<String>> rows = scan.take(plan.rowsBeforeWrites());
      writeBalances(work, balances);
      rows.addAll(scan.take(Integer.MAX_VALUE));
      Bank.checkScan(rows);
      assertThat(rows.get((int) transfer.source()).get(1))
          .as("the source in an earlier scan")
          .isEqualTo(Long.toString(balances.source()));
    }
  }

  private void writeBalances(Work work, Balances balances) {
    List<Sql> updates = updates(balances);
    switch (plan.writes()) {
      case ONE_BY_ONE, AUTO_BATCH, QUEUED ->
          Bank.checkCounts(3, updates.stream().mapToLong(work::update).toArray());
      case BATCH -> Bank.checkCounts(3, work.batch(updates));
      case RETURNING -> {
        assertThat(
                Bank.onlyValue(
                    work.rows(
                        bank.returningBalance(Bank.add(transfer.source(), -transfer.amount())))))
            .as("the balance that an update returned")
            .isEqualTo(balances.source() - transfer.amount());
        Bank.checkCounts(2, work.batch(updates.subList(1, 3)));
      }
      case MUTATIONS ->
          work.write(
              List.of(
                  Bank.put(transfer.source(), balances.source() - transfer.amount()),
                  Bank.put(transfer.target(), balances.target() + transfer.amount()),
                  transfer.put()));
    }
  }

  private List<Sql> updates(Balances balances) {
    return List.of(
        Bank.set(transfer.source(), balances.source() - transfer.amount()),
        Bank.set(transfer.target(), balances.target() + transfer.amount()),
        transfer.insert());
  }

  private List<Sql> blindUpdates() {
    return List.of(
        Bank.add(transfer.source(), -transfer.amount()),
        Bank.add(transfer.target(), transfer.amount()),
        transfer.insert());
  }

  /** Catches the statement's own error, and nothing else. */
  private boolean fails(Runnable statement, ErrorCode... codes) {
    try {
      statement.run();
      return false;
    } catch (SpannerException e) {
      if (!List.of(codes).contains(e.code())) {
        throw e;
      }
      wentOnAfterFailure = true;
      return true;
    }
  }
}
