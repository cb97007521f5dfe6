package dev.crowfoot.testkit;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.TransactionOptions;
import org.jspecify.annotations.Nullable;

/** Which options each kind of transaction allows. */
final class OptionRules {
  private static final int MAX_COMMIT_DELAY_NANOS = 500_000_000;

  private OptionRules() {}

  static void checkBegin(Call call, TransactionOptions options, Breaches breaches) {
    boolean singleUse = call.facts().selector().hasSingleUse();
    TransactionOptions.ReadOnly bound = options.getReadOnly();
    String problem = null;
    if (options.getModeCase() == TransactionOptions.ModeCase.MODE_NOT_SET) {
      problem = "The transaction's options have no mode.";
    } else if (options.hasReadOnly() && options.getExcludeTxnFromChangeStreams()) {
      problem = "A read-only transaction cannot be excluded from change streams.";
    } else if (!options.hasReadWrite()
        && options.getIsolationLevel() == TransactionOptions.IsolationLevel.REPEATABLE_READ) {
      problem = "Only a read/write transaction can be REPEATABLE_READ.";
    } else if (!singleUse && (bound.hasMaxStaleness() || bound.hasMinReadTimestamp())) {
      problem = "Bounded staleness is only for single-use transactions.";
    } else if (options.hasPartitionedDml() && !call.method().equals("BeginTransaction")) {
      problem = "Partitioned DML must begin with BeginTransaction.";
    } else if (singleUse && options.hasReadWrite() != call.method().equals("Commit")) {
      problem = "A single-use transaction is read/write in Commit, and read-only elsewhere.";
    }
    refuseIf(problem, call, breaches);
  }

  static void checkStatement(Call call, Txn txn, boolean dml, Breaches breaches) {
    boolean directed = false;
    boolean boostsWhole = false;
    if (call.facts().message() instanceof ExecuteSqlRequest sql) {
      directed = sql.hasDirectedReadOptions();
      boostsWhole = sql.getDataBoostEnabled() && sql.getPartitionToken().isEmpty();
    } else if (call.facts().message() instanceof ReadRequest read) {
      directed = read.hasDirectedReadOptions();
      boostsWhole = read.getDataBoostEnabled() && read.getPartitionToken().isEmpty();
    }
    String problem = null;
    if (dml && txn.options.hasReadOnly()) {
      problem = "DML statements may not be performed in single-use or read-only transactions.";
    } else if (directed && !txn.options.hasReadOnly()) {
      problem = "Directed reads can only be performed in a read-only transaction.";
    } else if (boostsWhole) {
      problem = "Data Boost needs a partition token.";
    } else if (txn.options.hasPartitionedDml()
        && (txn.statements > 0 || !(call.facts().message() instanceof ExecuteSqlRequest))) {
      problem = "A Partitioned DML transaction runs exactly one statement.";
    }
    refuseIf(problem, call, breaches);
  }

  static void checkCommit(Call call, Breaches breaches) {
    var delay = call.request(CommitRequest.class).getMaxCommitDelay();
    boolean allowed =
        delay.getSeconds() == 0
            && delay.getNanos() >= 0
            && delay.getNanos() <= MAX_COMMIT_DELAY_NANOS;
    refuseIf(allowed ? null : "max_commit_delay must be from 0 to 500 ms.", call, breaches);
  }

  private static void refuseIf(@Nullable String problem, Call call, Breaches breaches) {
    if (problem != null) {
      throw breaches.refuse(Rule.OPTIONS, call, StatusCode.INVALID_ARGUMENT, problem);
    }
  }
}
