using System;
using System.IO;
using System.Text;

namespace Crowfoot.Data.Internal
{
    /// <summary>Reads the fields of one payload. Whatever does not fit it is an InvalidDataException.</summary>
    internal sealed class WireReader
    {
        private readonly byte[] data;

        public WireReader(byte[] data)
        {
            this.data = data;
        }

        public int Position { get; set; }

        public int Remaining => data.Length - Position;

        public byte U8() => data[Skip(1)];

        public bool Bool()
        {
            byte value = U8();
            if (value > 1)
            {
                throw new InvalidDataException("a flag is neither 0 nor 1");
            }
            return value == 1;
        }

        public int U16() => U8() | U8() << 8;

        public int I32() => I32At(data, Skip(4));

        public long I64()
        {
            int at = Skip(8);
            return (long)I32At(data, at + 4) << 32 | (uint)I32At(data, at);
        }

        public double F64() => BitConverter.Int64BitsToDouble(I64());

        public ArraySegment<byte> Bytes()
        {
            int size = I32();
            return new ArraySegment<byte>(data, Skip(size), size);
        }

        public string String()
        {
            int size = I32();
            return Encoding.UTF8.GetString(data, Skip(size), size);
        }

        /// <summary>Reads a list's count. Each item takes a byte at least, which bounds what is allocated.</summary>
        public int Count()
        {
            int count = I32();
            Require(count);
            return count;
        }

        public T[] List<T>(Func<T> read)
        {
            var items = new T[Count()];
            for (int i = 0; i < items.Length; i++)
            {
                items[i] = read();
            }
            return items;
        }

        /// <summary>Returns where the skipped bytes start.</summary>
        public int Skip(int size)
        {
            Require(size);
            Position += size;
            return Position - size;
        }

        public void Require(long size)
        {
            if (size < 0 || size > Remaining)
            {
                throw new InvalidDataException("a field runs past the end of its frame");
            }
        }

        public static int I32At(byte[] bytes, int at) =>
            bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
    }
}
