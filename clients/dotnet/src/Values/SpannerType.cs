using System;
using System.Collections.Generic;
using System.Diagnostics.CodeAnalysis;
using System.Linq;

namespace Crowfoot.Data
{
    /// <summary>The type of a column or a value. Immutable.</summary>
    public sealed class SpannerType : IEquatable<SpannerType>
    {
        private static readonly SpannerType[] Scalars = new SpannerType[256];

        /// <summary>Text or NULL whose type Spanner infers from the SQL.</summary>
        public static readonly SpannerType Untyped = Scalar(SpannerTypeCode.Untyped, "UNTYPED");
        public static readonly SpannerType Bool = Scalar(SpannerTypeCode.Bool, "BOOL");
        public static readonly SpannerType Int64 = Scalar(SpannerTypeCode.Int64, "INT64");
        public static readonly SpannerType Float32 = Scalar(SpannerTypeCode.Float32, "FLOAT32");
        public static readonly SpannerType Float64 = Scalar(SpannerTypeCode.Float64, "FLOAT64");
        public static readonly SpannerType Numeric = Scalar(SpannerTypeCode.Numeric, "NUMERIC");
        public static readonly SpannerType String = Scalar(SpannerTypeCode.String, "STRING");
        public static readonly SpannerType Json = Scalar(SpannerTypeCode.Json, "JSON");
        public static readonly SpannerType Bytes = Scalar(SpannerTypeCode.Bytes, "BYTES");
        public static readonly SpannerType Date = Scalar(SpannerTypeCode.Date, "DATE");
        public static readonly SpannerType Timestamp = Scalar(SpannerTypeCode.Timestamp, "TIMESTAMP");
        public static readonly SpannerType Interval = Scalar(SpannerTypeCode.Interval, "INTERVAL");
        public static readonly SpannerType Uuid = Scalar(SpannerTypeCode.Uuid, "UUID");
        public static readonly SpannerType PgNumeric = Scalar(SpannerTypeCode.PgNumeric, "PG_NUMERIC");
        public static readonly SpannerType PgJsonb = Scalar(SpannerTypeCode.PgJsonb, "PG_JSONB");
        public static readonly SpannerType PgOid = Scalar(SpannerTypeCode.PgOid, "PG_OID");

        internal static readonly SpannerType CommitTimestamp =
            new SpannerType(SpannerTypeCode.CommitTimestamp, "COMMIT_TIMESTAMP");

        private readonly string text;

        private SpannerType(SpannerTypeCode code, string text)
        {
            Code = code;
            this.text = text;
        }

        public SpannerTypeCode Code { get; }

        /// <summary>The type of an ARRAY's elements; otherwise null.</summary>
        [MaybeNull]
        public SpannerType ElementType { get; private set; }

        /// <summary>A STRUCT's fields; otherwise empty.</summary>
        public IReadOnlyList<SpannerField> Fields { get; private set; } = Array.Empty<SpannerField>();

        /// <summary>The full name of a PROTO or an ENUM; otherwise empty.</summary>
        public string ProtoName { get; private set; } = "";

        public static SpannerType ArrayOf(SpannerType elementType)
        {
            if (elementType == null)
            {
                throw new ArgumentNullException(nameof(elementType));
            }
            return new SpannerType(SpannerTypeCode.Array, $"ARRAY<{elementType}>") { ElementType = elementType };
        }

        public static SpannerType StructOf(params SpannerField[] fields)
        {
            if (fields == null || fields.Contains(null))
            {
                throw new ArgumentNullException(nameof(fields));
            }
            string list = string.Join(", ", fields.AsEnumerable());
            return new SpannerType(SpannerTypeCode.Struct, $"STRUCT<{list}>") { Fields = fields.ToList().AsReadOnly() };
        }

        /// <summary>A protocol buffer message, whose values are its serialized bytes.</summary>
        public static SpannerType ProtoOf(string fullName) => Named(SpannerTypeCode.Proto, "PROTO", fullName);

        /// <summary>A protocol buffer enum, whose values are its numbers.</summary>
        public static SpannerType EnumOf(string fullName) => Named(SpannerTypeCode.Enum, "ENUM", fullName);

        public bool Equals([AllowNull] SpannerType other) => other != null && text == other.text;

        public override bool Equals([AllowNull] object obj) => Equals(obj as SpannerType);

        public override int GetHashCode() => text.GetHashCode();

        /// <summary>The type's name, such as <c>ARRAY&lt;INT64&gt;</c>.</summary>
        public override string ToString() => text;

        /// <summary>The type that a tag stands for by itself, or null.</summary>
        internal static SpannerType OfTag(byte tag) => Scalars[tag];

        private static SpannerType Scalar(SpannerTypeCode code, string name) =>
            Scalars[(int)code] = new SpannerType(code, name);

        private static SpannerType Named(SpannerTypeCode code, string kind, string fullName)
        {
            if (fullName == null)
            {
                throw new ArgumentNullException(nameof(fullName));
            }
            return new SpannerType(code, $"{kind}<{fullName}>") { ProtoName = fullName };
        }
    }
}
