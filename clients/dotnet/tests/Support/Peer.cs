using System;
using System.IO;
using System.Linq;
using System.Net.Sockets;
using System.Text;

namespace Crowfoot.Data.Tests
{
    internal enum Op : byte
    {
        Startup = 1, Execute, Describe, ExecuteBatch, Begin, Commit, Rollback, Mutate, Reset, Ping, Close,
        Cancel = 0x10, CloseResult, Credit,
        Status = 0x80, Ready, Columns, Rows, Done, BatchResult, CommitResult, Description,
    }

    /// <summary>A frame that the client sent.</summary>
    internal sealed class Sent
    {
        public Op Op { get; set; }

        public int Id { get; set; }

        public byte[] Payload { get; set; }

        public string Text => Encoding.UTF8.GetString(Payload);
    }

    /// <summary>The server's end of one socket, which a test drives frame by frame. It shares no code with the client.</summary>
    internal sealed class Peer : IDisposable
    {
        public const byte Fatal = 1;
        public const byte CommitUnknown = 2;
        public const byte ResultChanged = 4;

        private readonly Socket socket;
        private readonly BinaryReader input;

        public Peer(Socket socket)
        {
            this.socket = socket;
            socket.ReceiveTimeout = (int)Check.Patience.TotalMilliseconds;
            input = new BinaryReader(new NetworkStream(socket));
        }

        public bool HasInput => socket.Available > 0;

        /// <summary>Lays out bytes, ints, longs, strings with their lengths, and raw byte arrays.</summary>
        public static byte[] Pack(params object[] fields) =>
            fields.SelectMany(field =>
                field is string ? Pack(Encoding.UTF8.GetByteCount((string)field), Encoding.UTF8.GetBytes((string)field))
                : field is int ? BitConverter.GetBytes((int)field)
                : field is long ? BitConverter.GetBytes((long)field)
                : field as byte[] ?? new[] { (byte)field }).ToArray();

        /// <summary>Returns null at the socket's end.</summary>
        public Sent Next()
        {
            byte[] header = input.ReadBytes(9);
            return header.Length < 9 ? null : new Sent
            {
                Op = (Op)header[0],
                Id = BitConverter.ToInt32(header, 1),
                Payload = input.ReadBytes(BitConverter.ToInt32(header, 5)),
            };
        }

        public Sent Expect(Op op)
        {
            Sent sent = Next();
            Check.Equal<Op?>(op, sent?.Op);
            return sent;
        }

        public void Expect(Op op, Sent naming) => Check.Equal(naming.Id, Expect(op).Id);

        public void ExpectEnd() => Check.Equal(null, Next()?.Op);

        public void Raw(byte[] bytes) => socket.Send(bytes);

        public void Send(Op op, int id, params object[] fields)
        {
            byte[] payload = fields.Length == 1 && fields[0] is byte[] ? (byte[])fields[0] : Pack(fields);
            socket.Send(Pack((byte)op, id, payload.Length));
            if (payload.Length > 0)
            {
                socket.Send(payload);
            }
        }

        public void Ready(Sent to) => Send(Op.Ready, to.Id, new byte[] { 1, 0, 1 }, 0);

        public void Ok(Sent to) => Send(Op.Status, to.Id, new byte[2], "", "", 0);

        public void Error(int id, SpannerErrorCode code, string message = "no", byte flags = 0) =>
            Send(Op.Status, id, (byte)code, flags, "HY000", message, 0);

        public void Done(Sent to, long count = -1) => Send(Op.Done, to.Id, (byte)(count < 0 ? 1 : 2), count, new byte[2]);

        public void Committed(Sent to) => Send(Op.CommitResult, to.Id, (byte)1, 1700000000L, 5, -1L);

        /// <summary>Starts a result with the one INT64 column n.</summary>
        public void Result(Sent to, params long[] rows)
        {
            Send(Op.Columns, to.Id, 1, "n", (byte)2);
            if (rows.Length > 0)
            {
                Rows(to, rows);
            }
        }

        public void Rows(Sent to, params long[] rows) =>
            Send(Op.Rows, to.Id, rows.Length, rows.SelectMany(row => Pack((byte)1, row)).ToArray());

        public void Dispose() => socket.Dispose();
    }
}
