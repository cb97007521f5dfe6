using System;
using System.IO;

namespace Crowfoot.Data.Internal
{
    /// <summary>Types on the wire.</summary>
    internal static class TypeCodec
    {
        private const int MaxDepth = 100;

        public static void Write(WireWriter output, SpannerType type)
        {
            output.U8((int)type.Code);
            switch (type.Code)
            {
                case SpannerTypeCode.Array:
                    WritePart(output, type.ElementType);
                    break;
                case SpannerTypeCode.Struct:
                    output.List(type.Fields, field =>
                    {
                        output.String(field.Name);
                        WritePart(output, field.Type);
                    });
                    break;
                case SpannerTypeCode.Proto:
                case SpannerTypeCode.Enum:
                    output.String(type.ProtoName);
                    break;
            }
        }

        public static SpannerField[] ReadFields(WireReader input, int depth = 0) =>
            input.List(() => new SpannerField(input.String(), Read(input, depth)));

        private static SpannerType Read(WireReader input, int depth)
        {
            if (depth > MaxDepth)
            {
                throw new InvalidDataException("a type is nested too deeply");
            }
            byte tag = input.U8();
            switch ((SpannerTypeCode)tag)
            {
                case SpannerTypeCode.Array:
                    return SpannerType.ArrayOf(Read(input, depth + 1));
                case SpannerTypeCode.Struct:
                    return SpannerType.StructOf(ReadFields(input, depth + 1));
                case SpannerTypeCode.Proto:
                    return SpannerType.ProtoOf(input.String());
                case SpannerTypeCode.Enum:
                    return SpannerType.EnumOf(input.String());
                default:
                    return SpannerType.OfTag(tag) ?? throw new InvalidDataException($"no type has the tag {tag}");
            }
        }

        private static void WritePart(WireWriter output, SpannerType type)
        {
            if (type.Code == SpannerTypeCode.Untyped || type.Code == SpannerTypeCode.CommitTimestamp)
            {
                throw new ArgumentException(
                    $"{type} cannot be part of an ARRAY or a STRUCT. Give a NULL its type with a SpannerValue.");
            }
            Write(output, type);
        }
    }
}
