using System;
using System.Collections.Generic;
using System.Linq;

namespace Crowfoot.Data.Internal
{
    /// <summary>Encodes requests. A value that cannot be sent fails here, before any byte leaves.</summary>
    internal static class Requests
    {
        public const int Version = 1;
        public const int StartingCredit = 1 << 20;

        // This client waits for each reply before it sends more work, so every request may fail.
        private const int MayFail = 0x01;
        private const int DiscardRows = 0x02;

        public static Request Startup(string connectionString, string token) =>
            new Request(FrameType.Startup, FrameType.Ready, Effect.None, output =>
            {
                output.U16(Version);
                output.String(connectionString);
                output.String(token);
            });

        public static Request Execute(CrowfootCommand command, bool wantRows, Effect effect)
        {
            int credit = wantRows ? StartingCredit : 0;
            return new Request(FrameType.Execute, FrameType.Done, effect, output =>
            {
                output.U8(wantRows ? MayFail : MayFail | DiscardRows);
                output.I32(credit);
                Statement(output, command);
            })
            { Credit = credit, DropsRows = !wantRows };
        }

        public static Request Describe(CrowfootCommand command) =>
            new Request(FrameType.Describe, FrameType.Description, Effect.None, output =>
            {
                output.U8(MayFail);
                Statement(output, command);
            });

        public static Request ExecuteBatch(IList<CrowfootCommand> commands)
        {
            Effect effect = commands.Select(command => SqlText.EffectOf(command.CommandText)).DefaultIfEmpty().Max();
            return new Request(FrameType.ExecuteBatch, FrameType.BatchResult, effect, output =>
            {
                output.U8(MayFail);
                output.List(commands, command => Statement(output, command));
            });
        }

        public static Request Begin(IEnumerable<KeyValuePair<string, string>> options) =>
            new Request(FrameType.Begin, FrameType.Status, Effect.None, output => Options(output, options));

        public static Request Commit() => new Request(FrameType.Commit, FrameType.CommitResult, Effect.Any, null);

        public static Request Mutate(IEnumerable<Mutation> mutations) =>
            new Request(FrameType.Mutate, FrameType.CommitResult, Effect.Write, output =>
            {
                output.U8(MayFail);
                output.List(mutations, mutation =>
                    output.Raw((mutation ?? throw new ArgumentException("A mutation is null.")).Encoded));
            });

        /// <summary>Rollback, Reset, Ping or Close.</summary>
        public static Request Plain(FrameType type) => new Request(type, FrameType.Status, Effect.None, null);

        private static void Statement(WireWriter output, CrowfootCommand command)
        {
            if (string.IsNullOrWhiteSpace(command.CommandText))
            {
                throw new InvalidOperationException("The command has no CommandText.");
            }
            output.String(command.CommandText);
            int position = 0;
            output.List<CrowfootParameter>(command.Parameters, parameter =>
            {
                position++;
                try
                {
                    output.String(parameter.BareName);
                    CellCodec.WriteValue(output, parameter.ToValue());
                }
                catch (ArgumentException e)
                {
                    string label = parameter.BareName.Length > 0 ? "@" + parameter.BareName : position.ToString();
                    throw new ArgumentException($"Parameter {label}: {e.Message}", e);
                }
            });
            Options(output, command.Options);
        }

        private static void Options(WireWriter output, IEnumerable<KeyValuePair<string, string>> options) =>
            output.List(options, option =>
            {
                output.String(option.Key);
                output.String(option.Value ?? throw new ArgumentException($"The option {option.Key} is null."));
            });
    }
}
