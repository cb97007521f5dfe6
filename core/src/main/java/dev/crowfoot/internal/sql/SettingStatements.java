package dev.crowfoot.internal.sql;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.IsolationLevel;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.SettingNames;
import dev.crowfoot.internal.sql.ClientStatement.ShowState;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The grammar of SET, RESET and SHOW, and of a transaction's modes. */
final class SettingStatements {
  static final String MODES =
      "[READ {ONLY | WRITE}] [ISOLATION LEVEL {SERIALIZABLE | REPEATABLE READ | DEFAULT}]";

  private static final String TRANSACTION_ISOLATION = "transaction_isolation";

  private final Tokens tokens;
  private final Lexer lexer;
  private final Dialect dialect;

  SettingStatements(Tokens tokens, Dialect dialect) {
    this.tokens = tokens;
    this.lexer = tokens.lexer;
    this.dialect = dialect;
  }

  /**
   * Reads modes up to the end of the statement. Of two that conflict, the last holds.
   *
   * @param session whether they become the connection's defaults, which DEFAULT otherwise means
   */
  static List<Option<?>> modes(Tokens tokens, boolean session) {
    Option<?> access = null;
    Option<?> isolation = null;
    while (!tokens.atEnd()) {
      if (tokens.take("READ", "ONLY")) {
        access = Settings.READ_ONLY.to(true);
      } else if (tokens.take("READ", "WRITE")) {
        access = Settings.READ_ONLY.to(false);
      } else if (tokens.take("ISOLATION", "LEVEL")) {
        IsolationLevel level = isolationLevel(tokens);
        boolean inherit = level == IsolationLevel.UNSPECIFIED && !session;
        isolation = inherit ? null : Settings.ISOLATION_LEVEL.to(level);
      } else if (!tokens.take("NOT", "DEFERRABLE") && !tokens.take("DEFERRABLE")) {
        throw tokens.malformed();
      }
      if (tokens.take(',') && tokens.atEnd()) {
        throw tokens.malformed();
      }
    }
    if (access == null) {
      return isolation == null ? List.of() : List.of(isolation);
    }
    return isolation == null ? List.of(access) : List.of(access, isolation);
  }

  /** Returns null for a SHOW that is not about a setting. */
  @Nullable ClientStatement parse() {
    if (tokens.take("SET")) {
      return set();
    }
    if (tokens.take("RESET")) {
      tokens.expectForm("RESET {name | ALL}");
      return tokens.take("ALL")
          ? new ClientStatement.ResetAll()
          : new ClientStatement.Reset(Settings.named(settingName()), false);
    }
    tokens.expectForm("SHOW [VARIABLE] name");
    tokens.expect("SHOW");
    return show();
  }

  private static IsolationLevel isolationLevel(Tokens tokens) {
    if (tokens.take("SERIALIZABLE")) {
      return IsolationLevel.SERIALIZABLE;
    }
    if (tokens.take("REPEATABLE", "READ") || tokens.take("REPEATABLE_READ")) {
      return IsolationLevel.REPEATABLE_READ;
    }
    tokens.expect("DEFAULT");
    return IsolationLevel.UNSPECIFIED;
  }

  private ClientStatement set() {
    boolean local = tokens.take("LOCAL");
    if (!local && tokens.take("SESSION") && tokens.take("CHARACTERISTICS")) {
      tokens.expectForm("SET SESSION CHARACTERISTICS AS TRANSACTION ".concat(MODES));
      tokens.expect("AS");
      tokens.expect("TRANSACTION");
      return new ClientStatement.Set(someModes(true), false);
    }
    if (tokens.take("TRANSACTION")) {
      tokens.expectForm("SET TRANSACTION ".concat(MODES));
      return new ClientStatement.SetTransaction(someModes(false));
    }
    tokens.expectForm("SET [SESSION | LOCAL] name {= | TO} value");
    boolean timeZone = lexer.is("TIME");
    String name = settingName();
    Setting<?> setting = Settings.named(name);
    if (!tokens.take('=') && !tokens.take("TO") && !timeZone) {
      throw tokens.malformed();
    }
    String value;
    if (tokens.take("DEFAULT")) {
      // As in Google's drivers, DEFAULT turns a timeout off even if the URL gave one.
      if (!setting.equals(Settings.STATEMENT_TIMEOUT)
          && !setting.equals(Settings.TRANSACTION_TIMEOUT)) {
        return new ClientStatement.Reset(setting, local);
      }
      value = "";
    } else {
      value = value();
    }
    List<Option<?>> options = List.of(Settings.option(name, value));
    return name.equalsIgnoreCase(TRANSACTION_ISOLATION)
        ? new ClientStatement.SetTransaction(options)
        : new ClientStatement.Set(options, local);
  }

  private List<Option<?>> someModes(boolean session) {
    if (tokens.atEnd()) {
      throw tokens.malformed();
    }
    return modes(tokens, session);
  }

  /** Reads one literal, or bare text such as {@code -1}, {@code 10s} or {@code repeatable read}. */
  private String value() {
    if (lexer.kind() == Kind.STRING || lexer.kind() == Kind.QUOTED_NAME) {
      return tokens.takeValue();
    }
    if (tokens.take("NULL")) {
      return "";
    }
    StringBuilder value = new StringBuilder();
    int end = lexer.start();
    do {
      Kind kind = lexer.kind();
      if (tokens.atEnd() || (kind != Kind.WORD && kind != Kind.NUMBER && kind != Kind.SYMBOL)) {
        throw tokens.malformed();
      }
      value.append(lexer.start() > end ? " " : "").append(lexer.text());
      end = lexer.end();
      tokens.advance();
    } while (!tokens.atEnd());
    return value.toString();
  }

  private String settingName() {
    if (tokens.take("TIME", "ZONE")) {
      return "timezone";
    }
    if (tokens.take("TRANSACTION", "ISOLATION")) {
      tokens.expect("LEVEL");
      return TRANSACTION_ISOLATION;
    }
    if (tokens.take("TRANSACTION", "READ")) {
      tokens.expect("ONLY");
      return "transaction_read_only";
    }
    if (tokens.takeBeforeName("TRANSACTION")) {
      String name = tokens.dottedName();
      return SettingNames.find(name) == null ? "transaction_".concat(name) : name;
    }
    return tokens.dottedName();
  }

  private @Nullable ClientStatement show() {
    boolean ours = tokens.takeBeforeName("VARIABLE");
    if (!tokens.atName()) {
      return null;
    }
    String name = settingName();
    String key = SettingNames.key(name);
    for (ShowState.Kind kind : ShowState.Kind.values()) {
      if (key.equals(SettingNames.key(kind.name()))) {
        return new ShowState(kind, columns(kind));
      }
    }
    ours |= name.toLowerCase(Locale.ROOT).startsWith("spanner.") || SettingNames.find(name) != null;
    if (!ours && !(tokens.atEnd() && SettingNames.isNearMiss(name))) {
      return null;
    }
    Setting<?> setting = Settings.named(name);
    if (SettingNames.isInverted(name)) {
      throw Errors.invalid("This setting is shown as its opposite, " + setting.name());
    }
    Column column = SettingInfo.showColumn(setting, dialect);
    boolean otherSpelling = !key.equals(SettingNames.key(setting.name()));
    return new ClientStatement.Show(
        setting, otherSpelling ? new Column(name.toLowerCase(Locale.ROOT), column.type()) : column);
  }

  private List<Column> columns(ShowState.Kind kind) {
    return switch (kind) {
      case READ_TIMESTAMP, COMMIT_TIMESTAMP -> List.of(column(kind.name(), Type.TIMESTAMP));
      case COMMIT_RESPONSE ->
          List.of(column("COMMIT_TIMESTAMP", Type.TIMESTAMP), column("MUTATION_COUNT", Type.INT64));
      case DATABASE_DIALECT -> List.of(column(kind.name(), Type.STRING));
    };
  }

  private Column column(String name, Type type) {
    return new Column(dialect == Dialect.POSTGRESQL ? "SPANNER.".concat(name) : name, type);
  }
}
