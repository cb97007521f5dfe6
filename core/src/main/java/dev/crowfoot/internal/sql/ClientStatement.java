package dev.crowfoot.internal.sql;

import dev.crowfoot.Column;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that the driver carries out. Whether it is allowed now is the connection's say. */
public sealed interface ClientStatement {
  /** Returns whether the statement has a result set. */
  default boolean returnsRows() {
    return this instanceof Show
        || this instanceof ShowState
        || this instanceof RunBatch
        || this instanceof Partition
        || this instanceof RunPartition
        || this instanceof RunPartitionedQuery
        || this instanceof Explain;
  }

  /** {@code SET} or {@code SET SESSION CHARACTERISTICS}. A local one ends with the transaction. */
  record Set(List<Option<?>> options, boolean local) implements ClientStatement {}

  /** {@code SET TRANSACTION}. */
  record SetTransaction(List<Option<?>> options) implements ClientStatement {}

  /** {@code RESET name} or {@code SET name = DEFAULT}: back to the value at start-up. */
  record Reset(Setting<?> setting, boolean local) implements ClientStatement {}

  /** {@code RESET ALL}. */
  record ResetAll() implements ClientStatement {}

  /** {@code SHOW} of a setting. */
  record Show(Setting<?> setting, Column column) implements ClientStatement {}

  /** {@code SHOW} of something that cannot be set. */
  record ShowState(Kind kind, List<Column> columns) implements ClientStatement {
    /** What is shown. */
    public enum Kind {
      READ_TIMESTAMP,
      COMMIT_TIMESTAMP,
      /** The commit timestamp and the mutation count. */
      COMMIT_RESPONSE,
      DATABASE_DIALECT
    }
  }

  /** {@code BEGIN} or {@code START TRANSACTION}. */
  record Begin(List<Option<?>> options) implements ClientStatement {}

  /** {@code COMMIT} or {@code END}. */
  record Commit() implements ClientStatement {}

  /** {@code ROLLBACK} or {@code ABORT}. */
  record Rollback() implements ClientStatement {}

  /** {@code SAVEPOINT name}. */
  record Savepoint(String name) implements ClientStatement {}

  /** {@code RELEASE SAVEPOINT name}. */
  record Release(String name) implements ClientStatement {}

  /** {@code ROLLBACK TO SAVEPOINT name}. */
  record RollbackTo(String name) implements ClientStatement {}

  /** {@code START BATCH DDL} or {@code START BATCH DML}. */
  record StartBatch(boolean ddl) implements ClientStatement {}

  /** {@code RUN BATCH}. */
  record RunBatch() implements ClientStatement {}

  /** {@code ABORT BATCH}. */
  record AbortBatch() implements ClientStatement {}

  /** {@code PARTITION query}. */
  record Partition(ParsedSql query) implements ClientStatement {}

  /** {@code RUN PARTITION}. With no token here, the token is the statement's one parameter. */
  record RunPartition(@Nullable String token) implements ClientStatement {}

  /** {@code RUN PARTITIONED QUERY query}. */
  record RunPartitionedQuery(ParsedSql query) implements ClientStatement {}

  /** {@code EXPLAIN} of a query or DML. With {@code ANALYZE} the statement really runs. */
  record Explain(ParsedSql statement, boolean analyze) implements ClientStatement {}
}
