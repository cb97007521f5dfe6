using System;
using System.Collections.Generic;
using System.Globalization;
using System.Numerics;

namespace Crowfoot.Data.Internal
{
    /// <summary>Turns exact values into the types that an application asks for.</summary>
    internal static class FromSpanner
    {
        /// <summary>The type that <c>GetValue</c> returns; with <paramref name="exact"/>, the one that loses nothing.</summary>
        public static Type ClrType(SpannerType type, bool exact = false)
        {
            switch (type.Code)
            {
                case SpannerTypeCode.Bool:
                    return typeof(bool);
                case SpannerTypeCode.Int64:
                case SpannerTypeCode.PgOid:
                case SpannerTypeCode.Enum:
                    return typeof(long);
                case SpannerTypeCode.Float32:
                    return typeof(float);
                case SpannerTypeCode.Float64:
                    return typeof(double);
                case SpannerTypeCode.Numeric:
                case SpannerTypeCode.PgNumeric:
                    return exact ? typeof(SpannerNumeric) : typeof(decimal);
                case SpannerTypeCode.Bytes:
                case SpannerTypeCode.Proto:
                    return typeof(byte[]);
                case SpannerTypeCode.Date:
                    return typeof(DateTime);
                case SpannerTypeCode.Timestamp:
                    return exact ? typeof(SpannerTimestamp) : typeof(DateTime);
                case SpannerTypeCode.Interval:
                    return typeof(SpannerInterval);
                case SpannerTypeCode.Uuid:
                    return typeof(Guid);
                case SpannerTypeCode.Struct:
                    return typeof(SpannerStruct);
                case SpannerTypeCode.Array:
                    Type element = ClrType(type.ElementType, exact);
                    return (element.IsValueType ? typeof(Nullable<>).MakeGenericType(element) : element).MakeArrayType();
                default:
                    return typeof(string);
            }
        }

        /// <summary>NULL is DBNull as an object and null as a Nullable, and an error as anything else.</summary>
        public static T To<T>(SpannerType type, object exact)
        {
            if (exact != null)
            {
                return (T)To(typeof(T), type, exact);
            }
            if (typeof(T) == typeof(object) || typeof(T) == typeof(DBNull))
            {
                return (T)(object)DBNull.Value;
            }
            if (Nullable.GetUnderlyingType(typeof(T)) == null)
            {
                throw new InvalidCastException($"The value is NULL, which is no {typeof(T)}. Check IsDBNull first.");
            }
            return default(T);
        }

        public static object To(Type target, SpannerType type, object exact)
        {
            target = target == typeof(object) ? ClrType(type) : Nullable.GetUnderlyingType(target) ?? target;
            object converted = type.Code == SpannerTypeCode.Array ? Sequence(target, type, (object[])exact)
                : target.IsInstanceOfType(exact) ? exact : Scalar(target, exact);
            return converted ?? throw new InvalidCastException($"{type} cannot be read as {target}.");
        }

        public static float Narrow(double value)
        {
            if (float.IsInfinity((float)value) && !double.IsInfinity(value))
            {
                throw new OverflowException("The value is out of range for a float.");
            }
            return (float)value;
        }

        private static object Scalar(Type target, object exact)
        {
            if (exact is long)
            {
                return Number(target, (long)exact);
            }
            if (exact is SpannerNumeric)
            {
                return Numeric(target, (SpannerNumeric)exact);
            }
            if (exact is SpannerTimestamp)
            {
                DateTime time = ((SpannerTimestamp)exact).ToDateTime();
                return target == typeof(DateTime) ? time : target == typeof(DateTimeOffset) ? (object)new DateTimeOffset(time) : null;
            }
            if (exact is string)
            {
                return Text(target, (string)exact);
            }
            if (exact is float && target == typeof(double))
            {
                return (double)(float)exact;
            }
            if (exact is double && target == typeof(float))
            {
                return Narrow((double)exact);
            }
            if (exact is SpannerInterval && target == typeof(TimeSpan))
            {
                return ((SpannerInterval)exact).ToTimeSpan();
            }
            return exact is Guid && target == typeof(string) ? exact.ToString() : null;
        }

        private static object Text(Type target, string text)
        {
            Guid guid;
            if (target == typeof(Guid) && Guid.TryParse(text, out guid))
            {
                return guid;
            }
            return target == typeof(char) && text.Length == 1 ? (object)text[0] : null;
        }

        private static object Numeric(Type target, SpannerNumeric value)
        {
            if (target == typeof(string))
            {
                return value.ToString();
            }
            if (target == typeof(double))
            {
                return double.Parse(value.ToString(), CultureInfo.InvariantCulture);
            }
            if (target == typeof(decimal))
            {
                return value.ToDecimal();
            }
            if (target != typeof(BigInteger) && !ToSpanner.IsInteger(target))
            {
                return null;
            }
            BigInteger fraction;
            BigInteger whole = BigInteger.DivRem(value.Unscaled, BigInteger.Pow(10, value.Scale), out fraction);
            if (value.IsNaN || !fraction.IsZero)
            {
                throw new OverflowException($"The NUMERIC is not a whole number, so it is no {target}.");
            }
            return target == typeof(BigInteger) ? whole : Number(target, (decimal)whole);
        }

        private static object Number(Type target, decimal whole)
        {
            if (target.IsEnum)
            {
                return Enum.ToObject(target, Number(Enum.GetUnderlyingType(target), whole));
            }
            if (target == typeof(SpannerNumeric))
            {
                return (SpannerNumeric)whole;
            }
            if (target == typeof(BigInteger))
            {
                return new BigInteger(whole);
            }
            TypeCode code = Type.GetTypeCode(target);
            return code >= TypeCode.SByte && code <= TypeCode.Decimal
                ? Convert.ChangeType(whole, target, CultureInfo.InvariantCulture)
                : null;
        }

        /// <summary>Makes an array, a List, or an interface that an array has.</summary>
        private static object Sequence(Type target, SpannerType type, object[] exact)
        {
            Type element = target.IsArray ? target.GetElementType()
                : target.IsGenericType ? target.GetGenericArguments()[0] : ClrType(type).GetElementType();
            bool isList = target.IsGenericType && target.GetGenericTypeDefinition() == typeof(List<>);
            if (!isList && !target.IsAssignableFrom(element.MakeArrayType()))
            {
                return null;
            }
            Array array = Array.CreateInstance(element, exact.Length);
            for (int i = 0; i < exact.Length; i++)
            {
                if (exact[i] != null)
                {
                    array.SetValue(To(element, type.ElementType, exact[i]), i);
                }
                else if (element.IsValueType && Nullable.GetUnderlyingType(element) == null)
                {
                    throw new InvalidCastException($"The array holds a NULL, which is no {element}. Ask for nullable elements.");
                }
            }
            return isList ? Activator.CreateInstance(target, new object[] { array }) : array;
        }
    }
}
