using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Numerics;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// Turns an application's objects into exact values. Every failure is an ArgumentException that
    /// names types and never the value.
    /// </summary>
    internal static class ToSpanner
    {
        private static readonly Dictionary<Type, SpannerType> Natural = new Dictionary<Type, SpannerType>
        {
            [typeof(bool)] = SpannerType.Bool,
            [typeof(float)] = SpannerType.Float32,
            [typeof(double)] = SpannerType.Float64,
            [typeof(decimal)] = SpannerType.Numeric,
            [typeof(BigInteger)] = SpannerType.Numeric,
            [typeof(SpannerNumeric)] = SpannerType.Numeric,
            [typeof(string)] = SpannerType.String,
            [typeof(char)] = SpannerType.String,
            [typeof(char[])] = SpannerType.String,
            [typeof(byte[])] = SpannerType.Bytes,
            [typeof(ArraySegment<byte>)] = SpannerType.Bytes,
            [typeof(DateTime)] = SpannerType.Timestamp,
            [typeof(DateTimeOffset)] = SpannerType.Timestamp,
            [typeof(SpannerTimestamp)] = SpannerType.Timestamp,
            [typeof(TimeSpan)] = SpannerType.Interval,
            [typeof(SpannerInterval)] = SpannerType.Interval,
            [typeof(Guid)] = SpannerType.Uuid,
        };

        /// <summary>Gives a value the type that its .NET type stands for.</summary>
        public static SpannerValue Infer(object value)
        {
            SpannerType type = TypeOfSingle(value);
            if (type != null)
            {
                return value as SpannerValue ?? new SpannerValue(type, value);
            }
            if (!(value is IEnumerable))
            {
                throw NoType(value);
            }
            // A sequence may be lazy, so it is read once.
            List<object> elements = ((IEnumerable)value).Cast<object>().ToList();
            return new SpannerValue(SpannerType.ArrayOf(DeclaredElementType(value) ?? CommonType(elements)), elements);
        }

        /// <summary>The type of anything but a sequence, or null.</summary>
        public static SpannerType TypeOfSingle(object value)
        {
            if (value == null || value is DBNull)
            {
                return SpannerType.Untyped;
            }
            return (value as SpannerValue)?.Type ?? (value as SpannerStruct)?.Type ?? TypeOf(value.GetType());
        }

        /// <summary>Returns the form that <see cref="SpannerValue.Exact"/> describes.</summary>
        public static object Coerce(SpannerType type, object value)
        {
            if (value is SpannerValue)
            {
                value = ((SpannerValue)value).Exact;
            }
            if (value == null || value is DBNull)
            {
                return null;
            }
            try
            {
                return TryCoerce(type, value) ?? throw new ArgumentException($"A {value.GetType()} cannot be sent as {type}.");
            }
            catch (OverflowException)
            {
                throw new ArgumentException($"The {value.GetType()} is out of range for {type}.");
            }
            catch (FormatException)
            {
                throw new ArgumentException($"The text is not a valid {type}.");
            }
        }

        private static object TryCoerce(SpannerType type, object value)
        {
            switch (type.Code)
            {
                case SpannerTypeCode.Bool:
                    return value is bool ? value : null;
                case SpannerTypeCode.Int64:
                case SpannerTypeCode.PgOid:
                case SpannerTypeCode.Enum:
                    return value is BigInteger ? (long)(BigInteger)value
                        : IsInteger(value.GetType()) ? (object)Convert.ToInt64(value, CultureInfo.InvariantCulture) : null;
                case SpannerTypeCode.Float64:
                    return IsNumber(value) ? (object)Convert.ToDouble(value, CultureInfo.InvariantCulture) : null;
                case SpannerTypeCode.Float32:
                    return IsNumber(value) ? (object)FromSpanner.Narrow(Convert.ToDouble(value, CultureInfo.InvariantCulture)) : null;
                case SpannerTypeCode.Numeric:
                case SpannerTypeCode.PgNumeric:
                    return Numeric(value);
                case SpannerTypeCode.Bytes:
                case SpannerTypeCode.Proto:
                    return value is ArraySegment<byte> ? ((ArraySegment<byte>)value).ToArray() : value as byte[];
                case SpannerTypeCode.Date:
                    return value is DateTime ? ((DateTime)value).Date
                        : value is DateTimeOffset ? (object)((DateTimeOffset)value).Date : null;
                case SpannerTypeCode.Timestamp:
                    return Timestamp(value);
                case SpannerTypeCode.Interval:
                    return value is TimeSpan ? new SpannerInterval((TimeSpan)value) : value is SpannerInterval ? value : null;
                case SpannerTypeCode.Uuid:
                    return value is string ? Guid.Parse((string)value) : value is Guid ? value : null;
                case SpannerTypeCode.Array:
                    return Elements(type.ElementType, value);
                case SpannerTypeCode.Struct:
                    return Struct(type, value as SpannerStruct);
                case SpannerTypeCode.CommitTimestamp:
                    return value == SpannerValue.CommitTimestamp.Exact ? value : null;
                default:
                    return value is char[] ? new string((char[])value)
                        : value is char || value is Guid ? value.ToString() : value as string;
            }
        }

        private static object Numeric(object value)
        {
            if (value is string)
            {
                return SpannerNumeric.Parse((string)value);
            }
            if (value is BigInteger)
            {
                return new SpannerNumeric((BigInteger)value, 0);
            }
            if (value is decimal || IsInteger(value.GetType()))
            {
                return (SpannerNumeric)Convert.ToDecimal(value, CultureInfo.InvariantCulture);
            }
            return value is SpannerNumeric ? value : null;
        }

        private static object Timestamp(object value)
        {
            if (value is DateTime)
            {
                // An unspecified kind counts as UTC, so that what is stored never depends on the machine's zone.
                var time = (DateTime)value;
                long ticks = (time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks;
                return new SpannerTimestamp(new DateTimeOffset(ticks, TimeSpan.Zero));
            }
            return value is DateTimeOffset ? new SpannerTimestamp((DateTimeOffset)value) : value is SpannerTimestamp ? value : null;
        }

        private static object[] Elements(SpannerType elementType, object value) =>
            value is IEnumerable && TypeOfSingle(value) == null
                ? ((IEnumerable)value).Cast<object>().Select(element => Coerce(elementType, element)).ToArray()
                : null;

        private static SpannerStruct Struct(SpannerType type, SpannerStruct value)
        {
            if (value == null || value.Count != type.Fields.Count)
            {
                return null;
            }
            var copy = new SpannerStruct();
            for (int i = 0; i < value.Count; i++)
            {
                copy.AddExact(type.Fields[i], Coerce(type.Fields[i].Type, value.ExactAt(i)));
            }
            return copy;
        }

        private static SpannerType TypeOf(Type type)
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            SpannerType natural;
            return Natural.TryGetValue(type, out natural) ? natural : IsInteger(type) ? SpannerType.Int64 : null;
        }

        private static SpannerType DeclaredElementType(object sequence) =>
            sequence is Array
                ? TypeOf(sequence.GetType().GetElementType())
                : sequence.GetType().GetInterfaces()
                    .Where(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IEnumerable<>))
                    .Select(face => TypeOf(face.GetGenericArguments()[0]))
                    .FirstOrDefault(type => type != null);

        private static SpannerType CommonType(List<object> elements)
        {
            List<SpannerType> types = elements
                .Select(element => TypeOfSingle(element) ?? throw NoType(element))
                .Where(type => type.Code != SpannerTypeCode.Untyped)
                .Distinct()
                .ToList();
            if (types.Count != 1)
            {
                throw new ArgumentException("The array's elements do not show one type. State it with a SpannerType.");
            }
            return types[0];
        }

        /// <summary>True for enums too.</summary>
        public static bool IsInteger(Type type)
        {
            TypeCode code = Type.GetTypeCode(type);
            return code >= TypeCode.SByte && code <= TypeCode.UInt64;
        }

        private static bool IsNumber(object value) =>
            value is double || value is float || value is decimal || IsInteger(value.GetType());

        private static ArgumentException NoType(object value) =>
            new ArgumentException($"Spanner has no type for a {value.GetType()} in this place.");
    }
}
