using System;

namespace Crowfoot.Data.Internal
{
    /// <summary>Cells on the wire, to and from the form that <see cref="SpannerValue.Exact"/> describes.</summary>
    internal static class CellCodec
    {
        private static readonly DateTime Epoch = new DateTime(1970, 1, 1);

        // A Guid keeps its first three groups little-endian. This order undoes itself.
        private static readonly int[] UuidOrder = { 3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15 };

        public static void WriteValue(WireWriter output, SpannerValue value)
        {
            TypeCodec.Write(output, value.Type);
            Write(output, value.Type, value.Exact);
        }

        public static object Read(WireReader input, SpannerType type)
        {
            if (!input.Bool())
            {
                return null;
            }
            switch (type.Code)
            {
                case SpannerTypeCode.Bool:
                    return input.Bool();
                case SpannerTypeCode.Int64:
                case SpannerTypeCode.PgOid:
                case SpannerTypeCode.Enum:
                    return input.I64();
                case SpannerTypeCode.Float32:
                    return BitConverter.Int32BitsToSingle(input.I32());
                case SpannerTypeCode.Float64:
                    return input.F64();
                case SpannerTypeCode.Numeric:
                case SpannerTypeCode.PgNumeric:
                    return SpannerNumeric.Parse(input.String());
                case SpannerTypeCode.Bytes:
                case SpannerTypeCode.Proto:
                    return input.Bytes().ToArray();
                case SpannerTypeCode.Date:
                    return Epoch.AddDays(input.I32());
                case SpannerTypeCode.Timestamp:
                    return new SpannerTimestamp(input.I64(), input.I32());
                case SpannerTypeCode.Interval:
                    return new SpannerInterval(input.I32(), input.I32(), input.I64(), input.I32());
                case SpannerTypeCode.Uuid:
                    return ReadUuid(input);
                case SpannerTypeCode.Array:
                    return ReadArray(input, type.ElementType);
                case SpannerTypeCode.Struct:
                    return ReadStruct(input, type);
                default:
                    return input.String();
            }
        }

        /// <summary>Steps over a cell, which checks its bounds and allocates nothing.</summary>
        public static void Skip(WireReader input, SpannerType type)
        {
            if (!input.Bool())
            {
                return;
            }
            if (type.Code == SpannerTypeCode.Array)
            {
                for (int left = input.Count(); left > 0; left--)
                {
                    Skip(input, type.ElementType);
                }
            }
            else if (type.Code == SpannerTypeCode.Struct)
            {
                for (int i = 0; i < type.Fields.Count; i++)
                {
                    Skip(input, type.Fields[i].Type);
                }
            }
            else
            {
                input.Skip(FixedSize(type.Code) ?? input.I32());
            }
        }

        private static int? FixedSize(SpannerTypeCode code)
        {
            switch (code)
            {
                case SpannerTypeCode.Bool:
                    return 1;
                case SpannerTypeCode.Float32:
                case SpannerTypeCode.Date:
                    return 4;
                case SpannerTypeCode.Int64:
                case SpannerTypeCode.PgOid:
                case SpannerTypeCode.Enum:
                case SpannerTypeCode.Float64:
                    return 8;
                case SpannerTypeCode.Timestamp:
                    return 12;
                case SpannerTypeCode.Uuid:
                    return 16;
                case SpannerTypeCode.Interval:
                    return 20;
                default:
                    return null;
            }
        }

        private static void Write(WireWriter output, SpannerType type, object exact)
        {
            output.Bool(exact != null);
            if (exact == null)
            {
                return;
            }
            switch (type.Code)
            {
                case SpannerTypeCode.Bool:
                    output.Bool((bool)exact);
                    break;
                case SpannerTypeCode.Int64:
                case SpannerTypeCode.PgOid:
                case SpannerTypeCode.Enum:
                    output.I64((long)exact);
                    break;
                case SpannerTypeCode.Float32:
                    output.I32(BitConverter.SingleToInt32Bits((float)exact));
                    break;
                case SpannerTypeCode.Float64:
                    output.I64(BitConverter.DoubleToInt64Bits((double)exact));
                    break;
                case SpannerTypeCode.Bytes:
                case SpannerTypeCode.Proto:
                    output.Bytes((byte[])exact);
                    break;
                case SpannerTypeCode.Date:
                    output.I32(((DateTime)exact - Epoch).Days);
                    break;
                case SpannerTypeCode.Timestamp:
                    output.I64(((SpannerTimestamp)exact).Seconds);
                    output.I32(((SpannerTimestamp)exact).Nanoseconds);
                    break;
                case SpannerTypeCode.Interval:
                    WriteInterval(output, (SpannerInterval)exact);
                    break;
                case SpannerTypeCode.Uuid:
                    WriteUuid(output, (Guid)exact);
                    break;
                case SpannerTypeCode.Array:
                    WriteArray(output, type.ElementType, (object[])exact);
                    break;
                case SpannerTypeCode.Struct:
                    for (int i = 0; i < type.Fields.Count; i++)
                    {
                        Write(output, type.Fields[i].Type, ((SpannerStruct)exact).ExactAt(i));
                    }
                    break;
                case SpannerTypeCode.CommitTimestamp:
                    break;
                default:
                    output.String(exact.ToString());
                    break;
            }
        }

        private static void WriteInterval(WireWriter output, SpannerInterval interval)
        {
            output.I32(interval.Months);
            output.I32(interval.Days);
            output.I64(interval.Seconds);
            output.I32(interval.Nanoseconds);
        }

        private static void WriteUuid(WireWriter output, Guid uuid)
        {
            byte[] bytes = uuid.ToByteArray();
            foreach (int index in UuidOrder)
            {
                output.U8(bytes[index]);
            }
        }

        private static void WriteArray(WireWriter output, SpannerType elementType, object[] elements) =>
            output.List(elements, element => Write(output, elementType, element));

        private static Guid ReadUuid(WireReader input)
        {
            var bytes = new byte[UuidOrder.Length];
            foreach (int index in UuidOrder)
            {
                bytes[index] = input.U8();
            }
            return new Guid(bytes);
        }

        private static object[] ReadArray(WireReader input, SpannerType elementType) =>
            input.List(() => Read(input, elementType));

        private static SpannerStruct ReadStruct(WireReader input, SpannerType type)
        {
            var value = new SpannerStruct();
            foreach (SpannerField field in type.Fields)
            {
                value.AddExact(field, Read(input, field.Type));
            }
            return value;
        }
    }
}
