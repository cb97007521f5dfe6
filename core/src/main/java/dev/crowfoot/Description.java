package dev.crowfoot;

import java.util.List;

/**
 * A statement's types, as the server infers them.
 *
 * @param kind what the statement is
 * @param parameters in positional order; {@code ?} and {@code $1} are named {@code p1}, and so on
 * @param columns empty if the statement returns no rows
 */
public record Description(StatementKind kind, List<Column> parameters, List<Column> columns) {}
