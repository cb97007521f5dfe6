package dev.crowfoot.cli.internal.command;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.server.Server;
import dev.crowfoot.server.internal.ServerProcess;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** {@code crowfoot serve}. */
@Command(
    name = "crowfoot serve",
    sortOptions = false,
    customSynopsis = "crowfoot serve [URL] [--socket PATH | --tcp PORT] [OPTION]...",
    description = {
      "",
      "Serves Crowfoot's socket protocol to the Go and .NET clients. Once it listens it",
      "prints 'crowfoot ready TOKEN ADDRESS'. If CROWFOOT_TOKEN is set, clients must",
      "present it. SIGTERM or Ctrl-C lets open work finish, then stops it.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  crowfoot serve projects/P/instances/I/databases/D --socket /run/app/db.sock",
      "  CROWFOOT_TOKEN=$(cat token.txt) crowfoot serve --tcp 7420"
    })
final class ServeCommand implements Commands.Action {
  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      description = "Serve only this database. Without it, clients name theirs.")
  @Nullable String url;

  @Option(names = "--socket", paramLabel = "PATH", description = "Listen on this Unix socket.")
  @Nullable Path socket;

  @Option(
      names = "--tcp",
      paramLabel = "PORT",
      description = "Listen on this loopback port, with a token; 0 is any free one.")
  @Nullable Integer tcp;

  @Option(
      names = "--allow-client-endpoints",
      description = "Let clients choose endpoints, credentials and files.")
  boolean allowClientEndpoints;

  @Option(names = "--max-connections", paramLabel = "N", description = "Refuse more than these.")
  @Nullable Integer maxConnections;

  @Option(
      names = "--drain-seconds",
      paramLabel = "N",
      description = "How long open work may take at the end; 30 by default.")
  int drainSeconds = 30;

  @Option(
      names = "--private",
      description = "Be one client's own server, which ends with its standard input.")
  boolean isPrivate;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Stdio stdio;

  ServeCommand(Stdio stdio) {
    this.stdio = stdio;
  }

  @Override
  public int run(CommandLine commandLine) throws IOException {
    if (socket != null && (tcp != null || isPrivate)) {
      throw new ParameterException(
          commandLine, "--socket cannot go with " + (isPrivate ? "--private." : "--tcp."));
    }
    if (drainSeconds < 0) {
      throw new ParameterException(commandLine, "--drain-seconds cannot be negative.");
    }
    PrintStream out = new PrintStream(stdio.out(), true, StandardCharsets.UTF_8);
    try {
      if (isPrivate) {
        ServerProcess.servePrivately(configure(), out);
      } else {
        ServerProcess.serve(configure(), Duration.ofSeconds(drainSeconds), out);
      }
    } catch (IllegalArgumentException e) {
      throw new ParameterException(commandLine, String.valueOf(e.getMessage()), e);
    }
    ClassList.keep();
    return 0;
  }

  private Server.Builder configure() {
    Server.Builder server = Server.builder();
    if (url != null) {
      server.database(DatabaseOptions.parse(url));
    }
    if (socket != null) {
      server.socket(socket);
    }
    if (tcp != null) {
      server.tcp(tcp);
    }
    if (allowClientEndpoints) {
      server.allowClientEndpoints();
    }
    if (maxConnections != null) {
      server.maxConnections(maxConnections);
    }
    String token = stdio.variable("CROWFOOT_TOKEN");
    if (!token.isEmpty() && !isPrivate) {
      server.token(token);
    }
    return server;
  }
}
