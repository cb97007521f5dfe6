package dev.crowfoot.examples;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Mutation;
import dev.crowfoot.Priority;
import dev.crowfoot.Read;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import java.util.List;

/** Opens two accounts and moves money between them, waiting for each step. */
public final class BlockingExample {
  private static final String ADD = "UPDATE account SET balance = balance + ? WHERE id = ?";

  private BlockingExample() {}

  /** Runs against the database whose URL is the only argument. */
  public static void main(String[] arguments) {
    try (Database database = Database.open(arguments[0]);
        Connection connection = database.connect()) {
      connection.execute("CREATE TABLE account (id INT64, balance INT64) PRIMARY KEY (id)");
      connection.update("INSERT INTO account (id, balance) VALUES (?, ?)", 1, 100);
      connection.write(List.of(Mutation.insert("account").set("id", 2).set("balance", 0).build()));

      transfer(connection, 1, 2, 30);
      payInterest(connection);

      try (Rows rows = connection.query("SELECT id, balance FROM account ORDER BY id")) {
        while (rows.next()) {
          System.out.println("account " + rows.getLong("id") + " holds " + rows.getLong("balance"));
        }
      }
    }
  }

  private static void transfer(Connection connection, long from, long to, long amount) {
    connection.transaction(
        tx -> {
          try (Rows source = tx.read(Read.of("account", KeySet.of(Key.of(from)), "balance"))) {
            if (!source.next() || source.getLong(0) < amount) {
              throw new IllegalStateException("Not enough money.");
            }
          }
          return tx.batch(List.of(Statement.of(ADD, -amount, from), Statement.of(ADD, amount, to)));
        });
  }

  private static void payInterest(Connection connection) {
    connection.begin(Settings.TRANSACTION_TAG.to("interest"));
    connection.update(ADD, 1, 1);
    connection.savepoint("before_bonus");
    connection.update(Statement.of(ADD, 500, 2).with(Settings.RPC_PRIORITY.to(Priority.LOW)));
    connection.rollbackTo("before_bonus");
    connection.commit();
  }
}
