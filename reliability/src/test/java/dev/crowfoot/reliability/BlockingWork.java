package dev.crowfoot.reliability;

import dev.crowfoot.Operations;
import dev.crowfoot.Rows;
import java.util.List;

/** The blocking API's operations, on a connection or inside its transaction runner. */
class BlockingWork implements Work {
  private final Operations operations;

  BlockingWork(Operations operations) {
    this.operations = operations;
  }

  @Override
  public Cursor query(Sql sql) {
    Rows rows =
        sql.read() == null ? operations.query(sql.statement()) : operations.read(sql.read());
    return new Cursor() {
      @Override
      public List<String> next() {
        return rows.next() ? Cursor.text(rows) : null;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }

  @Override
  public long update(Sql sql) {
    return operations.update(sql.statement());
  }

  @Override
  public long[] batch(List<Sql> statements) {
    return operations.batch(statements.stream().map(Sql::statement).toList());
  }

  @Override
  public void write(List<Put> puts) {
    operations.write(Put.mutations(puts));
  }
}
