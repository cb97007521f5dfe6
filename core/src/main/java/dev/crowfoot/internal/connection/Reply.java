package dev.crowfoot.internal.connection;

import dev.crowfoot.Column;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Result;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.result.BufferedSource;
import dev.crowfoot.internal.result.Cursor;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement's outcome, before it is given a blocking or an async face. */
record Reply(
    StatementKind kind,
    @Nullable Cursor cursor,
    long count,
    CommitResult commit,
    @Nullable Instant readTimestamp) {
  static final Reply CLIENT = new Reply(StatementKind.CLIENT, null, -1, CommitResult.NONE, null);
  static final Reply DDL = new Reply(StatementKind.DDL, null, -1, CommitResult.NONE, null);

  static Reply ofCount(long count, CommitResult commit) {
    return new Reply(StatementKind.DML, null, count, commit, null);
  }

  /** Returns the rows of a client-side statement. */
  static Reply ofRows(
      List<Column> columns,
      List<? extends List<?>> rows,
      CommitResult commit,
      SerialContext context) {
    return new Reply(
        StatementKind.CLIENT,
        new Cursor(BufferedSource.of(columns, rows), context, null),
        -1,
        commit,
        null);
  }

  Reply with(Cursor rows) {
    return new Reply(kind, rows, count, commit, readTimestamp);
  }

  Reply with(CommitResult made) {
    return new Reply(kind, cursor, count, made, readTimestamp);
  }

  Cursor rows() {
    return Objects.requireNonNull(cursor);
  }

  long countOrZero() {
    boolean dml = kind == StatementKind.DML || kind == StatementKind.DML_RETURNING;
    return dml ? count : 0;
  }

  /** Closes rows that no reader will get. Called in the context. */
  void discard() {
    if (cursor != null) {
      cursor.discard();
    }
  }

  <R> Result<R> toResult(Function<Cursor, R> face) {
    boolean dml = kind == StatementKind.DML || kind == StatementKind.DML_RETURNING;
    return new Result<>(
        kind,
        Optional.ofNullable(cursor).map(face),
        dml ? OptionalLong.of(count) : OptionalLong.empty(),
        commit,
        Optional.ofNullable(readTimestamp));
  }
}
