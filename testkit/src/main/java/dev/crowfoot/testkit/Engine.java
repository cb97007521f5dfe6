package dev.crowfoot.testkit;

import com.google.longrunning.Operation;
import com.google.protobuf.Timestamp;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.TransactionOptions;
import java.util.List;

/** What runs SQL behind the strict Spanner. It checks no rule. Errors are gRPC statuses. */
interface Engine {
  /** Fails if the database does not exist. */
  void checkDatabase(String database);

  /** Starts a transaction of any kind. A single-use one ends with its only statement. */
  Work begin(String database, TransactionOptions options, boolean singleUse);

  /** Runs a schema change to its end. */
  Operation updateDdl(UpdateDatabaseDdlRequest request);

  /** Answers an admin call that the strict Spanner has no rules for. */
  byte[] admin(Call call);

  /**
   * One transaction. Requests arrive with the client's session, selector and seqno: ignore them.
   */
  interface Work {
    Result execute(ExecuteSqlRequest request);

    Result read(ReadRequest request);

    /** Fails if the query cannot be partitioned. */
    void checkPartitionable(PartitionQueryRequest request);

    /** For a read-only transaction; if it is single-use, known only after its statement. */
    Timestamp readTimestamp();

    Timestamp commit(List<Mutation> mutations);

    /** Frees the locks. Idempotent, and never fails. */
    void rollback();
  }
}
