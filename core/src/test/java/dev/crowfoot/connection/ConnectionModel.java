package dev.crowfoot.connection;

import dev.crowfoot.ConnectionState.Status;

/** The connection's state machine over one balance. */
final class ConnectionModel {
  enum Step {
    BEGIN("BEGIN"),
    READ_ONLY("SET TRANSACTION READ ONLY"),
    COMMIT("COMMIT"),
    ROLLBACK("ROLLBACK"),
    READ("SELECT balance FROM account WHERE id = 1"),
    ADD("UPDATE account SET balance = balance + 1 WHERE id = 1"),
    ADD_AGAIN("UPDATE account SET balance = balance + 1 WHERE id = 1"),
    BAD_QUERY(BankFixture.BAD_QUERY),
    SAVEPOINT("SAVEPOINT s"),
    ROLLBACK_TO("ROLLBACK TO s"),
    RELEASE("RELEASE s"),
    START_BATCH("START BATCH DML"),
    RUN_BATCH("RUN BATCH"),
    AUTOCOMMIT_ON("SET AUTOCOMMIT = true"),
    AUTOCOMMIT_OFF("SET AUTOCOMMIT = false");

    final String sql;

    Step(String sql) {
      this.sql = sql;
    }
  }

  private Status status = Status.IDLE;
  private boolean autocommit = true;
  private boolean readOnly;
  private long committed;
  private long uncommitted;
  private Long savepoint;
  private Long batch;
  private boolean batchSpoiled;

  ConnectionModel(long balance) {
    committed = balance;
  }

  Status status() {
    return status;
  }

  long committed() {
    return committed;
  }

  /** Returns the balance for a read, 0 for any other success, and null for a failure. */
  Long apply(Step step, boolean callerWaits) {
    if (step == Step.COMMIT || step == Step.ROLLBACK) {
      if (inTransaction()
          && !(step == Step.COMMIT
              && batch != null
              && callerWaits
              && status != Status.ROLLBACK_ONLY)) {
        return end(step == Step.COMMIT) ? 0L : null;
      }
    } else if (step == Step.RUN_BATCH ? runBatch() : status != Status.ROLLBACK_ONLY && run(step)) {
      return step == Step.READ ? committed + uncommitted : 0L;
    }
    if (!callerWaits) {
      batchSpoiled = batch != null;
      if (inTransaction()
          || step == Step.BEGIN
          || step == Step.START_BATCH
          || step == Step.AUTOCOMMIT_OFF) {
        status = Status.ROLLBACK_ONLY;
      }
    }
    return null;
  }

  private boolean run(Step step) {
    if (step == Step.ADD || step == Step.ADD_AGAIN) {
      return !readOnly && add();
    }
    if (step == Step.AUTOCOMMIT_ON || step == Step.AUTOCOMMIT_OFF) {
      boolean wanted = step == Step.AUTOCOMMIT_ON;
      autocommit = status == Status.IDLE && batch == null ? wanted : autocommit;
      return autocommit == wanted;
    }
    if (batch != null) {
      return false;
    }
    switch (step) {
      case BEGIN -> {
        boolean idle = status == Status.IDLE;
        status = idle ? Status.PENDING : status;
        return idle;
      }
      case READ_ONLY -> {
        readOnly |= open() && status == Status.PENDING;
        return status == Status.PENDING;
      }
      case READ, BAD_QUERY -> {
        start();
        return step == Step.READ;
      }
      case START_BATCH -> {
        batch = readOnly ? null : Long.valueOf(0);
        return !readOnly;
      }
      default -> {
        return open() && useSavepoint(step);
      }
    }
  }

  private boolean useSavepoint(Step step) {
    if ((savepoint == null) != (step == Step.SAVEPOINT)) {
      return false;
    }
    if (step == Step.ROLLBACK_TO) {
      uncommitted = savepoint;
    } else {
      savepoint = step == Step.SAVEPOINT ? Long.valueOf(uncommitted) : null;
    }
    return true;
  }

  private boolean add() {
    start();
    if (batch != null) {
      batch++;
    } else {
      write(1);
    }
    return true;
  }

  private boolean runBatch() {
    boolean runs = batch != null && !batchSpoiled && status != Status.ROLLBACK_ONLY;
    if (runs) {
      write(batch);
    }
    batch = null;
    batchSpoiled = false;
    return runs;
  }

  private void write(long amount) {
    if (inTransaction()) {
      uncommitted += amount;
    } else {
      committed += amount;
    }
  }

  private boolean end(boolean commit) {
    boolean succeeds = !commit || (status != Status.ROLLBACK_ONLY && batch == null);
    committed += commit && succeeds ? uncommitted : 0;
    status = Status.IDLE;
    readOnly = false;
    uncommitted = 0;
    savepoint = null;
    batch = null;
    batchSpoiled = false;
    return succeeds;
  }

  private boolean inTransaction() {
    return status != Status.IDLE || !autocommit;
  }

  private boolean open() {
    status = status == Status.IDLE && !autocommit ? Status.PENDING : status;
    return inTransaction();
  }

  private void start() {
    if (open() && status == Status.PENDING) {
      status = readOnly ? Status.READ_ONLY : Status.READ_WRITE;
    }
  }
}
