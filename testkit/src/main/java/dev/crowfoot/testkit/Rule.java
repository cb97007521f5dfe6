package dev.crowfoot.testkit;

/** A check of the strict Spanner. Breaking one fails the test, unless the test has waived it. */
public enum Rule {
  /** Resource prefix, request parameters, routing to the leader, request id and client name. */
  HEADERS,
  /** DML has a rising {@code seqno}, and a repeated number repeats the request. */
  SEQNO,
  /** A commit carries the newest precommit token, and its retry carries no mutations. */
  PRECOMMIT_TOKEN,
  /** Only a commit or a rollback follows {@code last_statement}. */
  LAST_STATEMENT,
  /** The attempt after an injected abort names the aborted transaction. */
  PREVIOUS_TRANSACTION_ID,
  /** Every request of a read/write transaction has the same transaction tag. */
  TAGS,
  /** Each option is on a kind of transaction that allows it. */
  OPTIONS,
  /** A transaction of mutations alone begins with one of them as its key. */
  MUTATION_KEY,
  /** A transaction is used on its own session, and not after its end. */
  TRANSACTION_STATE,
  /** A resumed stream repeats its request, and does not begin again. */
  RESUME,
  /** Multiplexed sessions are neither created in batches nor deleted. */
  SESSIONS,
  /** A schema change has a valid operation id, and no statement ends in a semicolon. */
  DDL,
  /** Every regular session is deleted. */
  SESSION_LEFT_OPEN,
  /** Every call has ended or been cancelled. */
  CALL_LEFT_OPEN,
  /** Every read/write transaction whose id was sent is committed or rolled back. */
  TRANSACTION_LEFT_OPEN,
  /** Every fault and gate that the test set was reached. */
  UNUSED_FAULT
}
