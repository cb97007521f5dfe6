using System;
using System.Collections.Generic;
using System.Text;

namespace Crowfoot.Data.Internal
{
    /// <summary>Appends the protocol's little-endian fields to a growing buffer.</summary>
    internal sealed class WireWriter
    {
        private const int MaxLength = 1 << 30;
        private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, true);

        private byte[] buffer = new byte[128];
        private int length;

        public ArraySegment<byte> Written => new ArraySegment<byte>(buffer, 0, length);

        public void U8(int value)
        {
            int at = Reserve(1);
            buffer[at] = (byte)value;
        }

        public void Bool(bool value) => U8(value ? 1 : 0);

        public void U16(int value)
        {
            U8(value);
            U8(value >> 8);
        }

        public void I32(int value) => PatchI32(Reserve(4), value);

        public void I64(long value)
        {
            I32((int)value);
            I32((int)(value >> 32));
        }

        public void PatchI32(int at, int value)
        {
            for (int i = 0; i < 4; i++)
            {
                buffer[at + i] = (byte)(value >> (8 * i));
            }
        }

        public void Raw(ArraySegment<byte> bytes)
        {
            int at = Reserve(bytes.Count);
            Buffer.BlockCopy(bytes.Array, bytes.Offset, buffer, at, bytes.Count);
        }

        public void Bytes(byte[] bytes)
        {
            I32(bytes.Length);
            Raw(new ArraySegment<byte>(bytes));
        }

        public void String(string text)
        {
            int size;
            try
            {
                size = StrictUtf8.GetByteCount(text);
            }
            catch (EncoderFallbackException)
            {
                throw new ArgumentException("The text has half of a surrogate pair, so it is not valid Unicode.");
            }
            I32(size);
            int at = Reserve(size);
            StrictUtf8.GetBytes(text, 0, text.Length, buffer, at);
        }

        public void List<T>(IEnumerable<T> items, Action<T> write)
        {
            int at = Reserve(4);
            int count = 0;
            foreach (T item in items)
            {
                write(item);
                count++;
            }
            PatchI32(at, count);
        }

        /// <summary>Returns where the new bytes start. It may replace the buffer.</summary>
        private int Reserve(int size)
        {
            if (size > MaxLength - length)
            {
                throw new ArgumentException("The request is larger than 1 GiB.");
            }
            if (size > buffer.Length - length)
            {
                Array.Resize(ref buffer, (int)Math.Min(MaxLength, Math.Max(2L * buffer.Length, length + size + 64L)));
            }
            length += size;
            return length - size;
        }
    }
}
