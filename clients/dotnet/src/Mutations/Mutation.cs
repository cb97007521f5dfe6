using System;
using System.Collections.Generic;
using System.Linq;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// A write without SQL, for <see cref="CrowfootConnection.Write(Mutation[])"/>. Its values are
    /// encoded when it is made, so changing them afterwards changes nothing.
    /// </summary>
    public sealed class Mutation
    {
        private const int DeleteKind = 5;

        private Mutation(int kind, string table, Action<WireWriter> writeRest)
        {
            var output = new WireWriter();
            output.U8(kind);
            output.String(table ?? throw new ArgumentNullException(nameof(table)));
            writeRest(output);
            Encoded = output.Written;
        }

        internal ArraySegment<byte> Encoded { get; }

        public static Mutation Insert(string table, IEnumerable<KeyValuePair<string, object>> row) =>
            OfRow(MutationKind.Insert, table, row);

        public static Mutation Update(string table, IEnumerable<KeyValuePair<string, object>> row) =>
            OfRow(MutationKind.Update, table, row);

        public static Mutation InsertOrUpdate(string table, IEnumerable<KeyValuePair<string, object>> row) =>
            OfRow(MutationKind.InsertOrUpdate, table, row);

        public static Mutation Replace(string table, IEnumerable<KeyValuePair<string, object>> row) =>
            OfRow(MutationKind.Replace, table, row);

        public static Mutation Delete(string table, KeySet keys) =>
            new Mutation(DeleteKind, table, (keys ?? throw new ArgumentNullException(nameof(keys))).WriteTo);

        /// <summary>Writes many rows that have the same columns.</summary>
        public static Mutation Of(MutationKind kind, string table, IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object>> rows)
        {
            if (kind < MutationKind.Insert || kind > MutationKind.Replace)
            {
                throw new ArgumentOutOfRangeException(nameof(kind));
            }
            if (columns == null || columns.Contains(null) || rows == null)
            {
                throw new ArgumentNullException(rows == null ? nameof(rows) : nameof(columns));
            }
            return new Mutation((int)kind, table, output =>
            {
                output.List(columns, output.String);
                output.List(rows, row => WriteRow(output, columns, row));
            });
        }

        private static Mutation OfRow(MutationKind kind, string table, IEnumerable<KeyValuePair<string, object>> row)
        {
            List<KeyValuePair<string, object>> cells = (row ?? throw new ArgumentNullException(nameof(row))).ToList();
            return Of(kind, table, cells.ConvertAll(cell => cell.Key), new[] { cells.ConvertAll(cell => cell.Value) });
        }

        private static void WriteRow(WireWriter output, IReadOnlyList<string> columns, IReadOnlyList<object> row)
        {
            if (row == null || row.Count != columns.Count)
            {
                throw new ArgumentException($"A row has {row?.Count ?? 0} values for {columns.Count} columns.");
            }
            output.I32(row.Count);
            for (int i = 0; i < row.Count; i++)
            {
                try
                {
                    CellCodec.WriteValue(output, ToSpanner.Infer(row[i]));
                }
                catch (ArgumentException e)
                {
                    throw new ArgumentException($"Column {columns[i]}: {e.Message}", e);
                }
            }
        }
    }
}
