using System;
using System.Collections.Generic;
using System.Data;
using System.Linq;
using System.Numerics;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class ParameterTests
    {
        private const byte Present = 1;

        public static void AValueIsSentAsItsOwnTypeOrAsTheOneSet()
        {
            using (var rig = new Rig(Mode.Async))
            {
                Action<CrowfootParameter, byte[]> check = (parameter, value) =>
                    Check.Equal(Peer.Pack(1, "", value, 0), Send(rig, parameters => parameters.Add(parameter)));
                DateTime epoch = new DateTime(1970, 1, 1, 0, 0, 0, DateTimeKind.Utc);

                check(Of(DayOfWeek.Monday), Peer.Pack((byte)2, Present, 1L));
                check(Of('a'), Peer.Pack((byte)6, Present, "a"));
                check(Of(1.50m), Peer.Pack((byte)0x0A, Present, "1.50"));
                check(Of(BigInteger.Pow(10, 28)), Peer.Pack((byte)0x0A, Present, "1" + new string('0', 28)));
                check(Of(epoch.ToLocalTime()), Peer.Pack((byte)4, Present, 0L, 0));
                check(Of(TimeSpan.FromTicks(-1)), Peer.Pack((byte)0x10, Present, 0, 0, -1L, 999999900));
                check(Of(new ArraySegment<byte>(new byte[] { 1, 2, 3 }, 1, 1)), Peer.Pack((byte)7, Present, 1, (byte)2));
                check(Of(Enumerable.Range(4, 1)), Peer.Pack(new byte[] { 8, 2 }, Present, 1, Present, 4L));
                check(Of(new object[] { null, 4 }), Peer.Pack(new byte[] { 8, 2 }, Present, 2, (byte)0, Present, 4L));
                check(Of(new[] { new byte[0] }), Peer.Pack(new byte[] { 8, 7 }, Present, 1, Present, 0));
                check(Of(null, DbType.Int32), new byte[] { 2, 0 });
                check(Of(epoch.AddHours(-1), DbType.Date), Peer.Pack((byte)5, Present, -1));
                check(Of(2, DbType.Double), Peer.Pack((byte)3, Present, BitConverter.GetBytes(2.0)));
                check(Of("1e2", DbType.Decimal), Peer.Pack((byte)0x0A, Present, "100"));
                check(Of(Guid.Empty, DbType.String), Peer.Pack((byte)6, Present, Guid.Empty.ToString()));
                check(Of(true, DbType.Object), new byte[] { 1, 1, 1 });
                check(Of(SpannerValue.Json("1"), DbType.String), Peer.Pack((byte)0x0B, Present, "1"));
                check(new CrowfootParameter { Value = "abc", Size = 1 }, Peer.Pack((byte)6, Present, "abc"));
                check(
                    new CrowfootParameter { Value = new[] { epoch }, SpannerType = SpannerType.ArrayOf(SpannerType.Date) },
                    Peer.Pack(new byte[] { 8, 5 }, Present, 1, Present, 0));
            }
        }

        public static void ALoneNullOrArrayIsOneValue()
        {
            using (var rig = new Rig(Mode.Async))
            {
                Check.Equal(Peer.Pack(1, "", new byte[2], 0), Send(rig, parameters => parameters.AddValues(null)));
                Check.Equal(
                    Peer.Pack(1, "", new byte[] { 8, 6 }, Present, 1, Present, "a", 0),
                    Send(rig, parameters => parameters.AddValues(new[] { "a" })));
            }
        }

        public static void ABadValueFailsUnsentAndIsNotQuoted()
        {
            var cycle = new List<object>();
            cycle.Add(cycle);
            var bad = new Dictionary<CrowfootParameter, string>
            {
                [Of(new System.Text.StringBuilder("secret"))] = "no type for a System.Text.StringBuilder",
                [Of(ulong.MaxValue)] = "out of range for INT64",
                [Of("secret\ud800")] = "surrogate",
                [Of("secret", DbType.Int64)] = "cannot be sent as INT64",
                [Of("secret", DbType.Decimal)] = "not a valid NUMERIC",
                [Of("secret", DbType.Guid)] = "not a valid UUID",
                [Of(1.5, DbType.Int64)] = "cannot be sent as INT64",
                [Of(0.1, DbType.Decimal)] = "cannot be sent as NUMERIC",
                [Of(1e300, DbType.Single)] = "out of range for FLOAT32",
                [Of(new object[] { 1, "secret" })] = "do not show one type",
                [Of(new object[0])] = "do not show one type",
                [Of(cycle)] = "no type",
                [Of(new SpannerStruct { { "a", null } })] = "Give a NULL its type",
            };
            using (var rig = new Rig(Mode.Async))
            {
                foreach (KeyValuePair<CrowfootParameter, string> pair in bad)
                {
                    CrowfootCommand command = rig.Command("SELECT @p");
                    pair.Key.ParameterName = "p";
                    command.Parameters.Add(pair.Key);
                    string error = Check.Throws<ArgumentException>(() => command.ExecuteNonQuery(), pair.Value).ToString();
                    Check.True(error.Contains("Parameter @p: ") && !error.Contains("secret"), $"'{error}' names only the parameter");
                }
                Check.Throws<InvalidOperationException>(() => rig.Command(" ").ExecuteNonQuery(), "no CommandText");
                Check.Throws<ArgumentException>(() => Mutation.Insert("t", new Dictionary<string, object> { ["c"] = new object() }), "Column c");
                Check.Throws<ArgumentException>(() => Mutation.Of(MutationKind.Update, "t", new[] { "a" }, new[] { new object[2] }), "2 values for 1");
                rig.CheckInStep();
            }
        }

        public static void AMutationKeepsTheValuesThatItWasMadeWith()
        {
            using (var rig = new Rig(Mode.Async))
            {
                byte[] bytes = { 1 };
                Mutation mutation = Mutation.Replace("t", new Dictionary<string, object> { ["b"] = bytes });
                bytes[0] = 2;
                rig.Connection.WriteAsync(new[] { mutation, Mutation.Delete("t", KeySet.Of(new Key(null))) });
                Check.Equal(
                    Peer.Pack((byte)1, 2, (byte)4, "t", 1, "b", 1, 1, (byte)7, Present, 1, (byte)1, (byte)5, "t", (byte)0, 1, 1, new byte[2], 0),
                    rig.Peer.Expect(Op.Mutate).Payload);
            }
        }

        public static void TheCollectionFindsNamesWithOrWithoutTheirPrefix()
        {
            CrowfootParameterCollection parameters = new CrowfootCommand().Parameters;
            CrowfootParameter id = parameters.AddWithValue("@Id", 1);
            parameters.Insert(0, new CrowfootParameter("name", "a"));
            Check.Equal(id, parameters["id"]);
            Check.Equal(DbType.Int64, id.DbType);
            id.DbType = DbType.Int16;
            Check.Equal(SpannerType.Int64, id.SpannerType);
            id.ResetDbType();
            Check.Equal(null, id.SpannerType);
            parameters.RemoveAt("@name");
            Check.Equal(0, parameters.IndexOf(id));
            Check.Throws<IndexOutOfRangeException>(() => parameters.RemoveAt("name"), "'name'");
            Check.Throws<InvalidCastException>(() => parameters.Add(1), "AddWithValue");
            Check.Throws<NotSupportedException>(() => id.Direction = ParameterDirection.Output);
        }

        private static CrowfootParameter Of(object value) => new CrowfootParameter("", value);

        private static CrowfootParameter Of(object value, DbType type) => new CrowfootParameter("", value) { DbType = type };

        /// <summary>Returns the bytes that follow the SQL.</summary>
        private static byte[] Send(Rig rig, Action<CrowfootParameterCollection> bind)
        {
            CrowfootCommand command = rig.Command("?");
            bind(command.Parameters);
            Task call = command.ExecuteNonQueryAsync();
            Sent execute = rig.Peer.Expect(Op.Execute);
            rig.Peer.Done(execute);
            call.Await();
            return execute.Payload.Skip(10).ToArray();
        }
    }
}
