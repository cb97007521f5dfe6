package dev.crowfoot.internal.value;

import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement's SQL with its parameters, ready to be written into any request. Immutable. */
public final class BoundSql {
  /** The most that a tag and a length take up. */
  private static final int HEADER = 6;

  private static final byte[] NO_TYPE = new byte[0];

  private final byte[] sql;
  private final List<String> names;
  private final @Nullable Encoded[] values;

  /** For each value the body of its {@code Type}, which is empty if Spanner is to infer it. */
  private final byte[][] types;

  private final int size;

  private BoundSql(
      byte[] sql, List<String> names, Parameters given, Dialect dialect, boolean typedStrings) {
    this.sql = sql;
    this.names = names;
    this.values = new Encoded[names.size()];
    this.types = new byte[names.size()][];
    long total = 2L * HEADER + sql.length;
    for (int i = 0; i < values.length; i++) {
      String name = names.get(i);
      Encoded value = given.get(i, name);
      if (value != null) {
        values[i] = value;
        types[i] = declare(name, value, dialect, typedStrings);
        // Two map entries, each with three headers and the name, at up to three bytes a character.
        total += 2 * (3 * HEADER + 3L * name.length()) + value.bytes().length + types[i].length;
      }
    }
    this.size = (int) Math.min(total, Integer.MAX_VALUE);
  }

  /**
   * Gives every parameter its value. Named values that the SQL does not use are left out. SQL that
   * has {@code ?} and no values goes as written, since in PostgreSQL that is also an operator.
   */
  public static BoundSql bind(
      ParsedSql parsed, Statement statement, Dialect dialect, boolean typedStrings) {
    Parameters given = Internals.get().parameters(statement);
    List<String> names = parsed.parameterNames();
    if (given.count() == 0 && (names.isEmpty() || !parsed.sql(true).equals(parsed.sql(false)))) {
      return new BoundSql(parsed.utf8(false), List.of(), given, dialect, typedStrings);
    }
    if (given.isPositional() && given.count() != names.size()) {
      throw wrongCount(names, given);
    }
    BoundSql bound = new BoundSql(parsed.utf8(true), names, given, dialect, typedStrings);
    for (int i = 0; i < names.size(); i++) {
      if (bound.values[i] == null) {
        throw Errors.invalid("Parameter " + names.get(i) + " has no value");
      }
    }
    return bound;
  }

  /** As {@link #bind}, for a plan: values may be missing, and {@code ?} is always a parameter. */
  public static BoundSql describe(
      ParsedSql parsed, Statement statement, Dialect dialect, boolean typedStrings) {
    Parameters given = Internals.get().parameters(statement);
    List<String> names = parsed.parameterNames();
    if (given.isPositional() && given.count() > names.size()) {
      throw wrongCount(names, given);
    }
    return new BoundSql(parsed.utf8(true), names, given, dialect, typedStrings);
  }

  /** Returns the statement's value if it has exactly one and that is a string. */
  public static @Nullable String onlyString(Statement statement) {
    Encoded only = Internals.get().parameters(statement).only();
    return only != null && only.decode() instanceof String text ? text : null;
  }

  /** Writes the SQL, the values and their types as these fields of a request. */
  public void writeTo(WireWriter out, int sqlField, int paramsField, int paramTypesField) {
    out.bytes(sqlField, sql);
    if (values.length == 0) {
      return;
    }
    int params = out.begin(paramsField);
    for (int i = 0; i < values.length; i++) {
      Encoded value = values[i];
      if (value != null) {
        writeEntry(
            out, com.google.protobuf.Struct.FIELDS_FIELD_NUMBER, names.get(i), value.bytes());
      }
    }
    out.end(params);
    for (int i = 0; i < values.length; i++) {
      if (values[i] != null && types[i].length > 0) {
        writeEntry(out, paramTypesField, names.get(i), types[i]);
      }
    }
  }

  /** Returns the most that {@link #writeTo} writes. */
  public int size() {
    return size;
  }

  private static byte[] declare(String name, Encoded value, Dialect dialect, boolean typedStrings) {
    if (dialect != Dialect.POSTGRESQL) {
      try {
        Codecs.checkGoogleSql(value.type(), value.bytes(), 0, value.bytes().length);
      } catch (SpannerException e) {
        throw Encoded.at("Parameter " + name, e);
      }
    }
    boolean typed = (typedStrings || !value.isPlainString()) && TypeWire.isDeclarable(value.type());
    return typed ? TypeWire.encode(value.type(), dialect) : NO_TYPE;
  }

  private static void writeEntry(WireWriter out, int field, String key, byte[] value) {
    int entry = out.begin(field);
    out.string(Cells.KEY_FIELD, key).bytes(Cells.VALUE_FIELD, value).end(entry);
  }

  private static SpannerException wrongCount(List<String> names, Parameters given) {
    return Errors.invalid(
        "The statement has "
            + names.size()
            + (names.size() == 1 ? " parameter" : " parameters")
            + " but was given "
            + given.count()
            + (given.count() == 1 ? " value" : " values"));
  }
}
