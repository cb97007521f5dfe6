package dev.crowfoot.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.When;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import java.util.ArrayList;
import java.util.List;

/** The statements of one string, and which of them share a transaction or a call. */
final class Script {
  private final List<Statement> statements;
  private final List<ParsedSql> parsed;

  Script(List<Statement> statements, Dialect dialect) {
    this.statements = statements;
    this.parsed = statements.stream().map(each -> SqlCache.parse(each.sql(), dialect)).toList();
  }

  int size() {
    return statements.size();
  }

  List<Statement> statements(int from, int to) {
    return statements.subList(from, to);
  }

  /** Returns the options, which all the statements share. */
  List<Option<?>> options() {
    return statements.get(0).options();
  }

  StatementKind kind(int place) {
    return parsed.get(place).kind();
  }

  /** Refuses a script after which the connection could be in another transaction or batch. */
  void checkSelfContained(ConnectionSettings settings) {
    boolean transaction = false;
    boolean batch = false;
    boolean contained = true;
    for (ParsedSql sql : parsed) {
      ClientStatement client = sql.client();
      if (client instanceof ClientStatement.Begin || endsTransaction(sql)) {
        contained &= transaction == endsTransaction(sql);
        transaction = !transaction;
      } else if (client instanceof ClientStatement.StartBatch || endsBatch(sql)) {
        contained &= batch == endsBatch(sql);
        batch = !batch;
      } else {
        contained &= !changesAutocommit(sql, settings);
      }
    }
    if (!contained || transaction || batch) {
      throw Errors.invalid(
          "A string of several statements must end each transaction and batch that it starts, and"
              + " no other, and cannot change autocommit.");
    }
  }

  boolean begins() {
    return parsed.stream().anyMatch(sql -> sql.client() instanceof ClientStatement.Begin);
  }

  /** Returns whether an implicit transaction is committed before this statement. */
  boolean isBoundary(int place) {
    ClientStatement client = parsed.get(place).client();
    return kind(place) == StatementKind.DDL
        || client instanceof ClientStatement.Begin
        || (client instanceof ClientStatement.StartBatch start && start.ddl());
  }

  /** Returns whether this statement and a later one need an implicit transaction between them. */
  boolean startsSharedWork(int place) {
    return isWork(parsed.get(place))
        && upToBoundary(place).stream().filter(Script::isWork).count() > 1;
  }

  /** Returns the settings of an implicit transaction that starts at this statement. */
  List<Option<?>> optionsToBeginAt(int place) {
    List<Option<?>> local = new ArrayList<>(options());
    local.removeIf(option -> SettingInfo.when(option.setting()) != When.BEFORE_FIRST_STATEMENT);
    if (upToBoundary(place).stream().noneMatch(Script::writes)) {
      local.add(Settings.READ_ONLY.to(true));
    }
    return local;
  }

  /** Returns the end of the run of plain DML, or of DDL, that can share a call with this. */
  int endOfRun(int place) {
    int end = place + 1;
    while (end < size()
        && kind(end) == kind(place)
        && canShareCall(parsed.get(place))
        && canShareCall(parsed.get(end))) {
      end++;
    }
    return end;
  }

  private List<ParsedSql> upToBoundary(int place) {
    int end = place;
    while (end < size() && !isBoundary(end)) {
      end++;
    }
    return parsed.subList(place, end);
  }

  private static boolean canShareCall(ParsedSql sql) {
    return (sql.kind() == StatementKind.DML && sql.hints().isEmpty())
        || (sql.kind() == StatementKind.DDL
            && !sql.createsDatabase()
            && sql.droppedDatabase() == null);
  }

  private static boolean isWork(ParsedSql sql) {
    return sql.kind() == StatementKind.QUERY || writes(sql);
  }

  private static boolean writes(ParsedSql sql) {
    ClientStatement client = sql.client();
    return sql.kind() == StatementKind.DML
        || sql.kind() == StatementKind.DML_RETURNING
        || (client instanceof ClientStatement.StartBatch start && !start.ddl())
        || (client instanceof ClientStatement.Explain explain
            && explain.analyze()
            && writes(explain.statement()));
  }

  private static boolean endsTransaction(ParsedSql sql) {
    return sql.client() instanceof ClientStatement.Commit
        || sql.client() instanceof ClientStatement.Rollback;
  }

  private static boolean endsBatch(ParsedSql sql) {
    return sql.client() instanceof ClientStatement.RunBatch
        || sql.client() instanceof ClientStatement.AbortBatch;
  }

  private static boolean changesAutocommit(ParsedSql sql, ConnectionSettings settings) {
    ClientStatement client = sql.client();
    if (client instanceof ClientStatement.ResetAll) {
      return !settings
          .atStartup(Settings.AUTOCOMMIT)
          .value()
          .equals(settings.get(Settings.AUTOCOMMIT));
    }
    return (client instanceof ClientStatement.Set set
            && set.options().stream()
                .anyMatch(option -> option.setting().equals(Settings.AUTOCOMMIT)))
        || (client instanceof ClientStatement.Reset reset
            && reset.setting().equals(Settings.AUTOCOMMIT));
  }
}
