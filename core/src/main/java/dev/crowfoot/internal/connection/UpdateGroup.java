package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.transaction.Counts;
import dev.crowfoot.internal.transaction.Limits;
import dev.crowfoot.internal.transaction.Sql;
import dev.crowfoot.internal.transaction.UnitOfWork;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An update and those that wait right behind it in one transaction, sent in one call. */
final class UpdateGroup {
  private final StatementOperation leader;
  private final List<Sql> statements = new ArrayList<>(2);
  private final List<StatementOperation> followers = new ArrayList<>();

  UpdateGroup(StatementOperation leader, Sql statement) {
    this.leader = leader;
    statements.add(statement);
  }

  void gather(Iterable<Operation<?>> waiting, ConnectionSettings settings, Dialect dialect) {
    Sql first = statements.get(0);
    long bytes = first.size();
    for (Operation<?> next : waiting) {
      if (!(next instanceof StatementOperation follower)
          || statements.size() == Limits.GROUP_STATEMENTS) {
        return;
      }
      Sql statement = asPlainUpdate(follower, settings, dialect);
      if (statement == null
          || !first.travelsWith(statement)
          || bytes + statement.size() > Limits.GROUP_BYTES) {
        return;
      }
      bytes += statement.size();
      statements.add(statement);
      followers.add(follower);
      follower.carrier = leader;
    }
  }

  /** Returns the leader's outcome. Followers that were not reached run in their own turn. */
  CompletableFuture<Reply> send(UnitOfWork unit) {
    return unit.update(statements, !followers.isEmpty(), leader)
        .whenComplete(
            (counts, error) -> {
              for (int i = 0; i < followers.size(); i++) {
                followers.get(i).carrier = null;
                followers.get(i).early =
                    error == null ? outcome(counts, i + 1) : CompletableFuture.failedFuture(error);
              }
            })
        .thenApply(
            counts -> {
              if (counts.counts().length == 0 && counts.error() != null) {
                throw counts.error();
              }
              return Reply.ofCount(counts.counts()[0], counts.commit());
            });
  }

  private static @Nullable CompletableFuture<Reply> outcome(Counts counts, int index) {
    if (index < counts.counts().length) {
      return CompletableFuture.completedFuture(
          Reply.ofCount(counts.counts()[index], CommitResult.NONE));
    }
    SpannerException error = counts.error();
    return error != null && (counts.wholeCall() || index == counts.counts().length)
        ? CompletableFuture.failedFuture(error)
        : null;
  }

  private static @Nullable Sql asPlainUpdate(
      StatementOperation operation, ConnectionSettings settings, Dialect dialect) {
    if (operation.isStopped() || operation.wanted == StatementOperation.Wanted.ROWS) {
      return null;
    }
    try {
      ParsedSql parsed = SqlCache.parse(operation.statement.sql(), dialect);
      SettingValues values = settings.with(operation.statement.options(), true);
      return parsed.kind() != StatementKind.DML || values.get(Settings.AUTO_BATCH_DML)
          ? null
          : new Sql(parsed, operation.statement, dialect, values, Sql.Mode.RUN);
    } catch (SpannerException raisedInItsOwnTurn) {
      return null;
    }
  }
}
