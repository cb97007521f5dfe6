using System;
using System.IO;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>Frames over one socket. One thread reads; any may write or close.</summary>
    internal sealed class Transport
    {
        private const int FirstPayloadSize = 1 << 20;

        private readonly Socket socket;
        private readonly NetworkStream stream;
        private readonly SemaphoreSlim writing = new SemaphoreSlim(1);
        private readonly byte[] buffer = new byte[8192];
        private int start;
        private int end;

        public Transport(Socket socket)
        {
            this.socket = socket;
            stream = new NetworkStream(socket, ownsSocket: true);
        }

        /// <summary>Whether a read would find bytes, or the socket's end, without waiting.</summary>
        public bool IsReadable
        {
            get
            {
                try
                {
                    return start < end || socket.Poll(0, SelectMode.SelectRead);
                }
                catch (Exception e) when (IsSocketFailure(e))
                {
                    return true;
                }
            }
        }

        public static bool IsSocketFailure(Exception e) =>
            e is IOException || e is SocketException || e is ObjectDisposedException;

        public async Task<Frame> Read(bool async)
        {
            if (end - start < Frame.HeaderSize)
            {
                Buffer.BlockCopy(buffer, start, buffer, 0, end - start);
                end -= start;
                start = 0;
                while (end < Frame.HeaderSize)
                {
                    int count = await ReadSome(buffer, end, async).ConfigureAwait(false);
                    end += count;
                }
            }
            var type = (FrameType)buffer[start];
            int id = WireReader.I32At(buffer, start + Frame.IdOffset);
            int length = WireReader.I32At(buffer, start + Frame.LengthOffset);
            start += Frame.HeaderSize;
            if (length < 0 || type < FrameType.Status || type > FrameType.Description)
            {
                throw new InvalidDataException("what it sent is not a reply's header");
            }

            // The payload grows with the bytes that come, and not on the length's word.
            var payload = new byte[Math.Min(length, FirstPayloadSize)];
            int filled = Math.Min(length, end - start);
            Buffer.BlockCopy(buffer, start, payload, 0, filled);
            start += filled;
            while (filled < length)
            {
                if (filled == payload.Length)
                {
                    Array.Resize(ref payload, (int)Math.Min(length, 2L * filled));
                }
                int count = await ReadSome(payload, filled, async).ConfigureAwait(false);
                filled += count;
            }
            return new Frame(type, id, payload);
        }

        /// <summary>
        /// Writes whole frames. A failure is left for the next read to report, since the server may have
        /// said why it closed the socket.
        /// </summary>
        public async Task Write(WireWriter frames, bool async)
        {
            ArraySegment<byte> bytes = frames.Written;
            if (async)
            {
                await writing.WaitAsync().ConfigureAwait(false);
            }
            else
            {
                writing.Wait();
            }
            try
            {
                if (async)
                {
                    await stream.WriteAsync(bytes.Array, bytes.Offset, bytes.Count).ConfigureAwait(false);
                }
                else
                {
                    stream.Write(bytes.Array, bytes.Offset, bytes.Count);
                }
            }
            catch (Exception e) when (IsSocketFailure(e))
            {
                Shutdown(SocketShutdown.Send);
            }
            finally
            {
                writing.Release();
            }
        }

        /// <summary>Also ends a read or a write that is under way.</summary>
        public void Close()
        {
            Shutdown(SocketShutdown.Both);
            stream.Dispose();
        }

        private void Shutdown(SocketShutdown how)
        {
            try
            {
                socket.Shutdown(how);
            }
            catch (Exception e) when (IsSocketFailure(e))
            {
                // It is down already.
            }
        }

        private async Task<int> ReadSome(byte[] into, int at, bool async)
        {
            int count;
            if (async)
            {
                count = await stream.ReadAsync(into, at, into.Length - at).ConfigureAwait(false);
            }
            else
            {
                count = stream.Read(into, at, into.Length - at);
            }
            if (count == 0)
            {
                throw new EndOfStreamException("The server closed the socket.");
            }
            return count;
        }
    }
}
