package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.Dialect;
import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Mutation;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.value.Scripts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns one payload into a {@link Request}. */
public final class RequestReader {
  private static final int DELETE = 5;
  private static final int EXECUTE_FLAGS = Frames.DISCARD_ROWS | Frames.SCRIPT;
  private static final List<Mutation.Kind> WRITES =
      List.of(
          Mutation.Kind.INSERT,
          Mutation.Kind.UPDATE,
          Mutation.Kind.INSERT_OR_UPDATE,
          Mutation.Kind.REPLACE);

  /** Stands in for the statement of a request that is refused, so that reading can go on. */
  private static final Statement NO_STATEMENT = Statement.ofList("", List.of());

  private final PayloadReader in;
  private final ValueReader values;
  private final Dialect dialect;
  private String lastSql = "";
  private boolean script;

  private RequestReader(PayloadReader in, Dialect dialect) {
    this.in = in;
    this.values = new ValueReader(in);
    this.dialect = dialect;
  }

  /**
   * Returns the request, or {@link Request.Refused} if it is well formed but unacceptable.
   *
   * @throws ProtocolException if it is malformed
   */
  public static Request read(int type, PayloadReader in, Dialect dialect) {
    return switch (type) {
      case Frames.COMMIT -> Request.Plain.COMMIT;
      case Frames.ROLLBACK -> Request.Plain.ROLLBACK;
      case Frames.RESET -> Request.Plain.RESET;
      case Frames.PING -> Request.Plain.PING;
      case Frames.CLOSE -> Request.Plain.CLOSE;
      default -> new RequestReader(in, dialect).checked(type);
    };
  }

  private Request checked(int type) {
    Request request = request(type);
    in.end();
    SpannerException refusal = values.refusal();
    if (refusal == null) {
      return request;
    }
    // A script's BEGIN is its own, and a client that waits has sent nothing that counts on it.
    boolean opensUnit =
        type == Frames.BEGIN
            || (type == Frames.EXECUTE
                && !(script && request.mayFail())
                && ParsedSql.opensUnit(lastSql, dialect));
    return new Request.Refused(request.mayFail(), opensUnit, refusal);
  }

  private Request request(int type) {
    if (type == Frames.BEGIN) {
      return new Request.Begin(options());
    }
    int flags = in.u8();
    if ((flags & ~(Frames.MAY_FAIL | (type == Frames.EXECUTE ? EXECUTE_FLAGS : 0))) != 0) {
      throw ProtocolException.malformed("an unknown flag is set");
    }
    boolean mayFail = (flags & Frames.MAY_FAIL) != 0;
    return switch (type) {
      case Frames.EXECUTE -> execute(mayFail, flags, in.u32(), statement());
      case Frames.DESCRIBE -> new Request.Describe(mayFail, statement());
      case Frames.EXECUTE_BATCH -> new Request.ExecuteBatch(mayFail, in.list(this::statement));
      case Frames.MUTATE -> new Request.Mutate(mayFail, accepted(this::mutation));
      default -> throw ProtocolException.malformed("there is no request of type " + type);
    };
  }

  private Request execute(boolean mayFail, int flags, long credit, Statement text) {
    boolean discardRows = (flags & Frames.DISCARD_ROWS) != 0;
    script = (flags & Frames.SCRIPT) != 0;
    List<Statement> statements = script ? values.attempt(() -> Scripts.split(text, dialect)) : null;
    return statements != null && statements.size() > 1
        ? new Request.Script(mayFail, discardRows, credit, statements)
        : new Request.Execute(mayFail, discardRows, credit, text);
  }

  private Statement statement() {
    String sql = in.string();
    lastSql = sql;
    List<String> names = new ArrayList<>();
    List<Value> parameters =
        accepted(
            () -> {
              names.add(in.string());
              return values.value();
            });
    List<Option<?>> options = options();
    Statement statement = values.attempt(() -> bound(sql, names, parameters, options));
    return statement == null ? NO_STATEMENT : statement;
  }

  private static Statement bound(
      String sql, List<String> names, List<Value> parameters, List<Option<?>> options) {
    boolean positional = names.isEmpty() || names.get(0).isEmpty();
    Map<String, Value> named = positional ? Map.of() : new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).isEmpty() != positional) {
        throw Errors.invalid("A statement's parameters must be all positional or all named");
      }
      if (!positional && named.put(names.get(i), parameters.get(i)) != null) {
        throw Errors.invalid("Parameter " + (i + 1) + " has the same name as an earlier one");
      }
    }
    Statement statement =
        positional ? Statement.ofList(sql, parameters) : Statement.ofMap(sql, named);
    return options.isEmpty() ? statement : statement.with(options.toArray(new Option<?>[0]));
  }

  private List<Option<?>> options() {
    return accepted(
        () -> {
          String name = in.string();
          String text = in.string();
          return values.<Option<?>>attempt(() -> Settings.option(name, text));
        });
  }

  private @Nullable Mutation mutation() {
    int kind = in.u8();
    if (kind < 1 || kind > DELETE) {
      throw ProtocolException.malformed("there is no mutation of kind " + kind);
    }
    String table = in.string();
    if (kind == DELETE) {
      List<KeySet> keys = keySets();
      return values.attempt(() -> Mutation.delete(table, KeySet.union(keys)));
    }
    List<String> columns = in.list(in::string);
    List<List<Value>> rows = in.list(this::valueList);
    return values.attempt(() -> Mutation.of(WRITES.get(kind - 1), table, columns, rows));
  }

  private List<KeySet> keySets() {
    boolean all = in.bool();
    List<Key> keys = accepted(this::key);
    List<KeySet> sets = accepted(this::range);
    sets.add(all ? KeySet.all() : KeySet.of(keys));
    return sets;
  }

  private @Nullable KeySet range() {
    Key start = key();
    boolean startClosed = in.bool();
    Key end = key();
    boolean endClosed = in.bool();
    return start == null || end == null ? null : KeySet.range(start, startClosed, end, endClosed);
  }

  private @Nullable Key key() {
    List<Value> parts = valueList();
    return values.attempt(() -> Key.ofList(parts));
  }

  private List<Value> valueList() {
    return accepted(values::value);
  }

  /** Reads a list. An item is missing only if the whole request is refused. */
  private <T> List<T> accepted(Supplier<@Nullable T> item) {
    List<T> items = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      T read = item.get();
      if (read != null) {
        items.add(read);
      }
    }
    return items;
  }
}
