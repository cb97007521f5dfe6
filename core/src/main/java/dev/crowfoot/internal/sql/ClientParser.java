package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The grammar of client-side statements. Each dialect's spellings work in the other too. */
final class ClientParser {
  private static final String[] FIRST_WORDS =
      "BEGIN START COMMIT END ROLLBACK ABORT SAVEPOINT RELEASE SET RESET SHOW RUN PARTITION EXPLAIN"
          .split(" ", -1);
  private static final String POSTGRESQL_EXPLAIN_OPTIONS =
      "VERBOSE COSTS SETTINGS GENERIC_PLAN BUFFERS SERIALIZE WAL TIMING SUMMARY MEMORY FORMAT";

  private final String text;
  private final Dialect dialect;
  private final Lexer lexer;
  private final Tokens tokens;
  private final int first;
  private @Nullable ParsedSql wrapped;
  private List<String> parameterNames = List.of();

  /** The lexer must be on the statement's first word. */
  ClientParser(String text, Dialect dialect, Lexer lexer) {
    this.text = text;
    this.dialect = dialect;
    this.lexer = lexer;
    this.tokens = new Tokens(lexer);
    this.first = lexer.start();
  }

  /** Returns whether the current token can be the first word of a client-side statement. */
  static boolean starts(Lexer lexer) {
    for (String word : FIRST_WORDS) {
      if (lexer.is(word)) {
        return true;
      }
    }
    return false;
  }

  /** Fills in the parts. Returns false if the statement is the server's after all. */
  boolean parse(ParsedSql.Parts parts) {
    ClientStatement statement = statement();
    if (statement == null) {
      return false;
    }
    parts.kind = StatementKind.CLIENT;
    parts.client = statement;
    if (wrapped == null) {
      tokens.expectEnd();
      parts.parameterNames = parameterNames;
    } else {
      parts.parameterNames = wrapped.parameterNames();
      parts.hints = wrapped.hints();
      parts.readsSystemSchema = wrapped.readsSystemSchema();
    }
    return true;
  }

  private @Nullable ClientStatement statement() {
    if (tokens.take("START", "BATCH")) {
      tokens.expectForm("START BATCH {DDL | DML}");
      boolean ddl = tokens.take("DDL");
      if (!ddl) {
        tokens.expect("DML");
      }
      return new ClientStatement.StartBatch(ddl);
    }
    if (tokens.take("ABORT", "BATCH")) {
      tokens.expectForm("ABORT BATCH");
      return new ClientStatement.AbortBatch();
    }
    if (tokens.take("BEGIN") || tokens.take("START")) {
      tokens.expectForm("BEGIN [TRANSACTION] ".concat(SettingStatements.MODES));
      skipTransactionWord();
      return new ClientStatement.Begin(SettingStatements.modes(tokens, false));
    }
    if (tokens.take("COMMIT") || tokens.take("END")) {
      tokens.expectForm("COMMIT [TRANSACTION] [AND NO CHAIN]");
      skipTransactionWord();
      skipNoChain();
      return new ClientStatement.Commit();
    }
    if (tokens.take("ROLLBACK") || tokens.take("ABORT")) {
      return rollback();
    }
    if (tokens.take("SAVEPOINT")) {
      tokens.expectForm("SAVEPOINT name");
      return new ClientStatement.Savepoint(tokens.name());
    }
    if (tokens.take("RELEASE")) {
      tokens.expectForm("RELEASE [SAVEPOINT] name");
      tokens.takeBeforeName("SAVEPOINT");
      return new ClientStatement.Release(tokens.name());
    }
    if (tokens.take("RUN")) {
      return run();
    }
    if (lexer.is("PARTITION")) {
      tokens.expectForm("PARTITION query");
      return new ClientStatement.Partition(queryBehindToken());
    }
    return lexer.is("EXPLAIN") ? explain() : new SettingStatements(tokens, dialect).parse();
  }

  private ClientStatement rollback() {
    tokens.expectForm("ROLLBACK [TRANSACTION] [AND NO CHAIN | TO [SAVEPOINT] name]");
    skipTransactionWord();
    if (tokens.take("TO")) {
      tokens.takeBeforeName("SAVEPOINT");
      return new ClientStatement.RollbackTo(tokens.name());
    }
    skipNoChain();
    return new ClientStatement.Rollback();
  }

  private ClientStatement run() {
    tokens.expectForm("RUN BATCH, RUN PARTITION ['token'] or RUN PARTITIONED QUERY query");
    if (tokens.take("BATCH")) {
      return new ClientStatement.RunBatch();
    }
    if (tokens.take("PARTITIONED")) {
      if (!lexer.is("QUERY")) {
        throw tokens.malformed();
      }
      return new ClientStatement.RunPartitionedQuery(queryBehindToken());
    }
    tokens.expect("PARTITION");
    Kind kind = lexer.kind();
    if (kind == Kind.STRING) {
      return new ClientStatement.RunPartition(tokens.takeValue());
    }
    parameterNames = List.of(kind == Kind.NAMED_PARAMETER ? lexer.value() : "p1");
    if (kind == Kind.QUESTION_MARK || kind == Kind.NAMED_PARAMETER || lexer.text().equals("$1")) {
      tokens.advance();
    }
    return new ClientStatement.RunPartition(null);
  }

  private ClientStatement explain() {
    tokens.expectForm("EXPLAIN [ANALYZE | (ANALYZE [true | false])] {query | DML}");
    int rest = lexer.end();
    tokens.advance();
    boolean analyze = isAnalyze();
    if (analyze) {
      rest = lexer.end();
      tokens.advance();
      refusePostgresqlOption();
    } else if (tokens.take('(') && isAnalyze()) {
      tokens.advance();
      analyze = lexer.is(')') || lexer.is(',') || flag();
      if (tokens.take(',')) {
        refusePostgresqlOption();
        throw tokens.malformed();
      }
      if (!lexer.is(')')) {
        throw tokens.malformed();
      }
      rest = lexer.end();
    } else {
      refusePostgresqlOption();
    }
    ParsedSql statement = wrap(rest);
    if (statement.kind() == StatementKind.DDL) {
      throw Errors.invalid("Only a query or DML can be explained");
    }
    return new ClientStatement.Explain(statement, analyze);
  }

  private boolean isAnalyze() {
    return lexer.is("ANALYZE") || lexer.is("ANALYSE");
  }

  private boolean flag() {
    String value = tokens.takeValue();
    if (value.equalsIgnoreCase("true") || value.equalsIgnoreCase("on") || value.equals("1")) {
      return true;
    }
    if (value.equalsIgnoreCase("false") || value.equalsIgnoreCase("off") || value.equals("0")) {
      return false;
    }
    throw tokens.malformed();
  }

  private void refusePostgresqlOption() {
    for (String option : POSTGRESQL_EXPLAIN_OPTIONS.split(" ", -1)) {
      if (lexer.is(option)) {
        throw new SpannerException(
            ErrorCode.UNIMPLEMENTED, "EXPLAIN has no option " + option + ", only ANALYZE");
      }
    }
  }

  private ParsedSql queryBehindToken() {
    ParsedSql query = wrap(lexer.end());
    if (query.kind() != StatementKind.QUERY) {
      throw Errors.invalid("Only a query can be partitioned");
    }
    return query;
  }

  /** Parses the rest as a statement of its own, which gets the hints that came before ours. */
  private ParsedSql wrap(int from) {
    lexer.moveTo(from);
    tokens.advance();
    if (tokens.atEnd()) {
      throw tokens.malformed();
    }
    String statement = text.substring(0, first).concat(text.substring(from).stripLeading());
    wrapped = SqlParser.parseWrapped(statement, dialect);
    return wrapped;
  }

  private void skipTransactionWord() {
    if (!tokens.take("TRANSACTION")) {
      tokens.take("WORK");
    }
  }

  private void skipNoChain() {
    if (tokens.take("AND")) {
      tokens.expect("NO");
      tokens.expect("CHAIN");
    }
  }
}
