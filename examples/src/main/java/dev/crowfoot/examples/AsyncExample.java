package dev.crowfoot.examples;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Database;
import java.util.concurrent.CompletableFuture;

/** Queues a whole transaction and a query without waiting between them. */
public final class AsyncExample {
  private AsyncExample() {}

  /** Runs against the database whose URL is the only argument. */
  public static void main(String[] arguments) {
    try (Database database = Database.open(arguments[0])) {
      AsyncConnection async = database.connect().async();
      async
          .execute("CREATE TABLE account (id INT64, balance INT64) PRIMARY KEY (id)")
          .thenCompose(created -> openAccounts(async))
          .thenCompose(commit -> async.query("SELECT COUNT(*), SUM(balance) FROM account"))
          .thenCompose(AsyncRows::toList)
          .thenApply(rows -> rows.get(0))
          .thenAccept(
              row -> System.out.println(row.getLong(0) + " accounts hold " + row.getLong(1)))
          .join();
    }
  }

  private static CompletableFuture<CommitResult> openAccounts(AsyncConnection async) {
    async.begin();
    for (int id = 1; id <= 100; id++) {
      async.update("INSERT INTO account (id, balance) VALUES (?, 100)", id);
    }
    return async.commit(); // Fails, and writes nothing, if any insert failed.
  }
}
