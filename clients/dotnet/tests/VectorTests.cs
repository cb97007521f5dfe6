using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.IO;
using System.Linq;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>Holds the public API to the bytes in protocol-vectors.txt, and fails if a vector goes unused.</summary>
    internal static class VectorTests
    {
        private static readonly SpannerTimestamp T = SpannerTimestamp.Parse("2024-02-29T12:34:56.1234567Z");
        private static readonly Guid Uuid = new Guid("00112233-4455-6677-8899-aabbccddeeff");

        public static void EveryValueIsWrittenAndRead()
        {
            Dictionary<string, byte[]> vectors = Load("value.");
            using (var rig = new Rig(Mode.Async))
            {
                Action<string, object, object> both = (name, sent, read) => CheckValue(rig, Take(vectors, "value." + name), sent, read);
                Action<string, object> same = (name, value) => both(name, value, value);
                Action<string, SpannerType, object> typed = (name, type, value) => both(name, new SpannerValue(type, value), value);

                same("null", DBNull.Value);
                typed("untyped", SpannerType.Untyped, "2024-02-29");
                same("bool", true);
                both("int64", -2, -2L);
                typed("int64.null", SpannerType.Int64, DBNull.Value);
                same("float64", 1.5);
                same("float64.infinity", double.NegativeInfinity);
                same("float32", -0.25f);
                both("timestamp", new DateTimeOffset(2024, 2, 29, 13, 34, 56, TimeSpan.FromHours(1)).AddTicks(1234567), T);
                both("timestamp.negative", new DateTime(1969, 12, 31, 23, 59, 59, 500), new SpannerTimestamp(-1, 500000000));
                both("timestamp.min", DateTime.MinValue, SpannerTimestamp.Parse("0001-01-01T00:00:00Z"));
                typed("date", SpannerType.Date, new DateTime(2024, 2, 29));
                typed("date.min", SpannerType.Date, DateTime.MinValue);
                same("string", "h\u00e9\U0001F600");
                same("string.empty", "");
                same("bytes", new byte[] { 0, 0xff, 0x10 });
                both("numeric", -12.5m, new SpannerNumeric(-125, 1));
                typed("json", SpannerType.Json, "{\"a\":1}");
                typed("proto", SpannerType.ProtoOf("a.B"), new byte[] { 8, 1 });
                typed("enum", SpannerType.EnumOf("a.E"), 3L);
                same("interval", new SpannerInterval(14, -3, -2, 500000000));
                same("uuid", Uuid);
                typed("pg_numeric", SpannerType.PgNumeric, SpannerNumeric.NaN);
                typed("pg_jsonb", SpannerType.PgJsonb, "[1]");
                typed("pg_oid", SpannerType.PgOid, 7L);
                same("array", new long?[] { 1, null, 3 });
                both("array.empty", new List<string>(), new string[0]);
                typed("array.null", SpannerType.ArrayOf(SpannerType.String), DBNull.Value);
                same("struct", new SpannerStruct { { "id", 1 }, { "name", new SpannerValue(SpannerType.String, null) } });
                same("nested", new[] { new SpannerStruct { { "tags", new[] { "x" } } }, null });

                Task write = Mode.Async.Write(rig.Connection, Mutation.Insert("t", Row("at", SpannerValue.CommitTimestamp)));
                Sent mutate = rig.Peer.Expect(Op.Mutate);
                Check.Equal(Take(vectors, "value.commit_timestamp"), mutate.Payload.Skip(mutate.Payload.Length - 2).ToArray());
                rig.Peer.Committed(mutate);
                write.Await();
            }
            Check.Equal("", string.Join(" ", vectors.Keys));
        }

        public static void EveryFrameIsWrittenAndRead(Mode mode)
        {
            using (var server = new FakeServer())
            using (var connection = new CrowfootConnection(server.Url + ";socket_token=secret"))
            {
                Task opening = mode.Open(connection);
                var play = new Play(server.Accept());
                play.Answer("request.startup", "reply.ready");
                opening.Await();
                Check.Equal(SpannerDialect.GoogleSql, connection.Dialect);
                Check.Equal("w", connection.Warnings.Single());

                Query(mode, connection, play);
                Statements(mode, connection, play);
                Transactions(mode, connection, play);
                Controls(mode, connection, play);

                Task closing = mode.Close(connection);
                play.Answer("request.reset", "reply.status.ok");
                closing.Await();
                connection.Open();
                Task ping = mode.Do(connection.Ping, () => connection.PingAsync());
                play.Expect("request.ping");
                play.Send("reply.status.fatal", 0);
                Check.Equal("08006", Check.Fails(SpannerErrorCode.Unavailable, ping.Await, "The server is shutting down").SqlState);

                connection.Close();
                connection.ConnectionString += ";Pooling=false";
                play.Peer = server.Open(mode, connection);
                ping = connection.PingAsync();
                play.Answer("request.ping", "reply.status.ok");
                ping.Await();
                closing = mode.Close(connection);
                play.Answer("request.close", "reply.status.ok");
                closing.Await();
                play.Peer.ExpectEnd();
                Check.Equal("", string.Join(" ", play.Unused));
            }
        }

        private static void Query(Mode mode, CrowfootConnection connection, Play play)
        {
            var query = new CrowfootCommand("SELECT ?", connection);
            query.Parameters.AddValues(7);
            Task<DbDataReader> reading = mode.Reader(query);
            play.Answer("request.execute", "reply.columns", "reply.rows", "reply.done.query");
            DbDataReader reader = reading.Await();
            Check.Equal("1 a|2 ", string.Join("|", reader.Cast<IDataRecord>().Select(row => $"{row["id"]} {row["name"]}")));
            Check.Equal(-1, reader.RecordsAffected);
            Check.Equal(T, query.ReadTimestamp);
            Check.Equal(null, query.CommitTimestamp);

            reading = mode.Reader(new CrowfootCommand("SELECT @a", connection), CommandBehavior.SchemaOnly);
            play.Answer("request.describe", "reply.description");
            reader = reading.Await();
            Check.Equal("name STRING", reader.GetName(1) + " " + reader.GetDataTypeName(1));
            Check.Equal(false, reader.Read());
        }

        private static void Statements(Mode mode, CrowfootConnection connection, Play play)
        {
            var delete = new CrowfootCommand("DELETE FROM t WHERE k = @k", connection);
            delete.Parameters.AddWithValue("@k", "a");
            delete.Options["statement_tag"] = "x";
            Task<int> deleting = mode.NonQuery(delete);
            play.Answer("request.execute.named", "reply.done.dml");
            Check.Equal(3, deleting.Await());
            Check.Equal(T, delete.CommitTimestamp);

            var batch = new CrowfootBatch(connection);
            batch.Add("DELETE FROM t WHERE k = ?").Parameters.AddValues(1);
            batch.Add("DELETE FROM t WHERE k = ?").Parameters.AddValues(2);
            Task<long[]> counts = mode.Execute(batch);
            play.Answer("request.execute_batch", "reply.batch_result");
            Check.Equal(new long[] { 1, 0 }, counts.Await());
            counts = mode.Execute(batch);
            play.Answer("request.execute_batch", "reply.status.error");
            CrowfootException error = Check.Fails(SpannerErrorCode.AlreadyExists, () => counts.Await());
            Check.Equal("AlreadyExists: Row exists 23505 6 1", $"{error.Message} {error.SqlState} {error.ErrorCode} {error.UpdateCounts.Single()}");

            Dictionary<string, object> row = Row("k", 1);
            row["at"] = SpannerValue.CommitTimestamp;
            Task<SpannerTimestamp?> write = mode.Write(connection, Mutation.Insert("t", row));
            play.Answer("request.mutate", "reply.commit_result");
            Check.Equal(T, write.Await());
            KeySet keys = KeySet.Union(KeySet.Of(new Key(1)), KeySet.Range(new Key(2), true, new Key(5), false));
            write = mode.Write(connection, Mutation.Delete("t", keys));
            play.Answer("request.mutate.delete", "reply.commit_result");
            write.Await();
        }

        private static void Transactions(Mode mode, CrowfootConnection connection, Play play)
        {
            CrowfootTransaction transaction = connection.BeginReadOnlyTransaction();
            Task ending = mode.Commit(transaction);
            play.Answer("request.begin", "reply.status.ok");
            play.Answer("request.commit", "reply.commit_result");
            ending.Await();
            Check.Equal(T, transaction.CommitTimestamp);
            Check.Equal(null, transaction.MutationCount);

            ending = mode.Rollback(connection.BeginReadOnlyTransaction());
            play.Answer("request.begin", "reply.status.ok");
            play.Answer("request.rollback", "reply.status.ok");
            ending.Await();
        }

        private static void Controls(Mode mode, CrowfootConnection connection, Play play)
        {
            var query = new CrowfootCommand("SELECT b", connection);
            Task<DbDataReader> reading = mode.Reader(query);
            Sent execute = play.Peer.Expect(Op.Execute);
            const int Size = 524288 - 9;
            play.Peer.Send(Op.Columns, execute.Id, 1, "b", (byte)7);
            play.Peer.Send(Op.Rows, execute.Id, 1, (byte)1, Size, new byte[Size]);
            DbDataReader reader = reading.Await();
            reader.Read();
            Task<bool> next = mode.Read(reader);
            Check.Equal(execute.Id, play.Expect("request.credit"));
            play.Peer.Send(Op.Rows, execute.Id, 1, (byte)0);
            Check.Equal(true, next.Await());

            Task closing = mode.Close(reader);
            Check.Equal(execute.Id, play.Expect("request.close_result"));
            query.Cancel();
            Check.Equal(execute.Id, play.Expect("request.cancel"));
            play.Peer.Done(execute);
            closing.Await();
        }

        private static void CheckValue(Rig rig, byte[] vector, object sent, object read)
        {
            CrowfootCommand command = rig.Command("SELECT ?");
            command.Parameters.AddWithValue("", sent);
            Task<DbDataReader> reading = command.ExecuteReaderAsync();
            Sent execute = rig.Peer.Expect(Op.Execute);
            Check.Equal(Peer.Pack((byte)1, 1 << 20, "SELECT ?", 1, "", vector, 0), execute.Payload);

            // The value twice in a row, so that the second is found by stepping over the first.
            int typeLength = TypeEnd(vector, 0);
            byte[] type = vector.Take(typeLength).ToArray();
            byte[] cell = vector.Skip(typeLength).ToArray();
            rig.Peer.Send(Op.Columns, execute.Id, 2, "a", type, "b", type);
            rig.Peer.Send(Op.Rows, execute.Id, 1, cell, cell);
            rig.Peer.Done(execute);
            DbDataReader reader = reading.Await();
            reader.Read();
            Check.Equal(read, reader.GetProviderSpecificValue(1));
            Check.True(read is DBNull || read.GetType() == reader.GetProviderSpecificFieldType(1), "the field's type is the value's");
            Check.Equal(false, reader.Read());
        }

        private static int TypeEnd(byte[] bytes, int at)
        {
            switch (bytes[at++])
            {
                case 0x08:
                    return TypeEnd(bytes, at);
                case 0x09:
                    return Enumerable.Range(0, bytes[at]).Aggregate(at + 4, (name, _) => TypeEnd(bytes, name + 4 + bytes[name]));
                case 0x0D:
                case 0x0E:
                    return at + 4 + bytes[at];
                default:
                    return at;
            }
        }

        private static Dictionary<string, object> Row(string column, object value) => new Dictionary<string, object> { [column] = value };

        private static byte[] Take(Dictionary<string, byte[]> vectors, string name)
        {
            byte[] bytes = vectors[name];
            vectors.Remove(name);
            return bytes;
        }

        private static Dictionary<string, byte[]> Load(string prefix) =>
            File.ReadAllLines(Environment.GetEnvironmentVariable("CROWFOOT_VECTORS"))
                .Where(line => line.StartsWith(prefix, StringComparison.Ordinal))
                .Select(line => line.Split(' '))
                .ToDictionary(
                    parts => parts[0],
                    parts => Enumerable.Range(0, parts[1].Length / 2).Select(i => Convert.ToByte(parts[1].Substring(2 * i, 2), 16)).ToArray());

        /// <summary>Plays the server from the vectors. Only the ids differ, since the client picks them.</summary>
        private sealed class Play
        {
            private readonly Dictionary<string, byte[]> vectors = Load("re");

            public Play(Peer peer)
            {
                Peer = peer;
                Unused = new HashSet<string>(vectors.Keys);
            }

            public Peer Peer { get; set; }

            public HashSet<string> Unused { get; }

            public int Expect(string name)
            {
                Sent sent = Peer.Next();
                Check.Equal(WithId(name, sent.Id), Peer.Pack((byte)sent.Op, sent.Id, sent.Payload.Length, sent.Payload));
                return sent.Id;
            }

            public void Send(string name, int id) => Peer.Raw(WithId(name, id));

            public void Answer(string request, params string[] replies)
            {
                int id = Expect(request);
                Array.ForEach(replies, reply => Send(reply, id));
            }

            private byte[] WithId(string name, int id)
            {
                Unused.Remove(name);
                return Peer.Pack(vectors[name][0], id, vectors[name].Skip(5).ToArray());
            }
        }
    }
}
