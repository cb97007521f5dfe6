package dev.crowfoot;

import dev.crowfoot.internal.value.Encoded;
import dev.crowfoot.internal.value.Internals;
import dev.crowfoot.internal.value.Parameters;
import dev.crowfoot.internal.value.Reads;

/** Shows the driver's internals what the value classes hide from applications. */
final class ValueAccessor implements Internals.Accessor {
  private ValueAccessor() {}

  static void install() {
    Internals.install(new ValueAccessor());
  }

  @Override
  public Encoded encoded(Value value) {
    return value.encoded;
  }

  @Override
  public byte[] encoded(Mutation mutation) {
    return mutation.encoded;
  }

  @Override
  public Parameters parameters(Statement statement) {
    return statement.parameters;
  }

  @Override
  public Statement part(Statement whole, String sql, Parameters parameters) {
    return new Statement(sql, parameters, whole.options(), whole.isMayFail());
  }

  @Override
  public Reads.Target target(Read read) {
    return read.target;
  }

  @Override
  public int insertedRows(Mutation mutation) {
    return mutation.insertedRows;
  }
}
