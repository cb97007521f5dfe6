package dev.crowfoot.reliability;

import dev.crowfoot.Connection;
import dev.crowfoot.Settings;
import java.util.function.Consumer;

/** The blocking API. */
final class BlockingClient extends BlockingWork implements Client {
  private final Connection connection;

  BlockingClient(Connection connection) {
    super(connection);
    this.connection = connection;
  }

  void inRunner(Consumer<Work> work) {
    connection.transaction(
        operations -> {
          work.accept(new BlockingWork(operations));
          return null;
        });
  }

  @Override
  public void begin(boolean readOnly) {
    connection.begin(Settings.READ_ONLY.to(readOnly));
  }

  @Override
  public void commit() {
    connection.commit();
  }

  @Override
  public void rollback() {
    if (connection.state().inTransaction()) {
      connection.rollback();
    }
  }

  @Override
  public void savepoint() {
    connection.savepoint("mark");
  }

  @Override
  public void rollbackToSavepoint() {
    connection.rollbackTo("mark");
  }

  @Override
  public void cancel() {
    connection.cancel();
  }

  @Override
  public void close() {
    connection.close();
  }
}
