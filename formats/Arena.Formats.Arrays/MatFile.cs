using System.IO.Compression;
using System.Text;

namespace Arena.Formats.Arrays;

/// <summary>
/// MATLAB's files of the versions 4 to 7, after MathWorks' manual "MAT-File Format". It reads numbers, sparse matrices
/// and cells of matrices. The fields of a single struct count as variables.
/// </summary>
internal sealed class MatFile(bool isBigEndian)
{
    private const int HeaderBytes = 128;

    // The types of elements, and the classes of arrays.
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int Cell = 1;
    private const int Struct = 2;
    private const int Sparse = 5;
    private const int LastNumeric = 15;
    private const int ComplexFlag = 0x800;

    private readonly Variables variables = [];

    public static Variables Read(Stream file)
    {
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        if (bytes.AsSpan(0, Math.Min(4, bytes.Length)).Contains((byte)0))
        {
            return Version4File.Read(bytes);
        }

        // The header ends with the version, and two letters that show the order of bytes.
        var isBigEndian = bytes.Length < HeaderBytes ? null : bytes[(HeaderBytes - 4)..HeaderBytes] switch
        {
            [0, 1, (byte)'I', (byte)'M'] => false,
            [1, 0, (byte)'M', (byte)'I'] => true,
            _ => (bool?)null,
        };
        var reader = new MatFile(isBigEndian ?? throw new InputException(
            "this is no MAT-file of the versions 4 to 7. Version 7.3 and Octave's text are not read, "
            + "so save it with the option -v7."));
        foreach (var element in reader.Elements(new ArraySegment<byte>(bytes)[HeaderBytes..]))
        {
            reader.Add(element.Type == Compressed ? reader.Inflate(element.Data) : element, fieldName: null);
        }

        return reader.variables;
    }

    private static MemoryStream StreamOf(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static string TextOf(ArraySegment<byte> bytes) => Encoding.UTF8.GetString(bytes).Split('\0')[0];

    private static Element Part(List<Element> parts, int index) =>
        index < parts.Count ? parts[index] : throw new EndOfStreamException();

    private uint Word(ArraySegment<byte> bytes) =>
        (uint)new NumberType('u', 4, isBigEndian).Read(StreamOf(bytes), 1).First();

    /// <summary>
    /// An element has a type and a size, which a small one packs into one word. It is padded to 8 bytes.
    /// </summary>
    private IEnumerable<Element> Elements(ArraySegment<byte> rest)
    {
        while (rest.Count > 0)
        {
            var first = Word(rest);
            var isSmall = first >> 16 != 0;
            var start = isSmall ? 4 : 8;
            long size = isSmall ? first >> 16 : Word(rest[4..]);
            var type = (int)(first & 0xFFFF);
            var end = start + size <= rest.Count ? (int)(start + size) : throw new EndOfStreamException();
            yield return new(type, rest[start..end]);
            rest = rest[Math.Min(rest.Count, type == Compressed ? end : (end + 7) / 8 * 8)..];
        }
    }

    private Element Inflate(ArraySegment<byte> packed)
    {
        using var stream = new ZLibStream(StreamOf(packed), CompressionMode.Decompress);
        var tag = new byte[8];
        stream.ReadExactly(tag);
        NumberArray.RequireSize(Word(tag[4..]), "an unpacked variable");
        var data = new byte[Word(tag[4..])];
        stream.ReadExactly(data);

        // The checksum is tested at the end of the stream.
        stream.ReadByte();
        return new((int)Word(tag), data);
    }

    private void Add(Element element, string? fieldName)
    {
        if (element.Type != Matrix || Elements(element.Data).ToList() is not [var flags, var shape, var own, ..] parts)
        {
            return;
        }

        var name = fieldName ?? TextOf(own.Data);
        if (fieldName is not null)
        {
            variables.TryAdd(name, () => ArrayOf(name, parts));
            return;
        }

        variables[name] = () => ArrayOf(name, parts);
        if ((Word(flags.Data) & 0xFF) == Struct && Wholes(shape) is [1, 1])
        {
            var names = Part(parts, 4).Data.Chunk(Math.Max(1, (int)Word(Part(parts, 3).Data)));
            foreach (var (field, text) in parts.Skip(5).Zip(names))
            {
                Add(field, TextOf(text));
            }
        }
    }

    private NumberArray ArrayOf(string name, List<Element> parts, bool mayBeCell = true)
    {
        var flags = Word(Part(parts, 0).Data);
        var kind = flags & 0xFF;
        if ((flags & ComplexFlag) != 0 || !(kind is >= Sparse and <= LastNumeric || (kind == Cell && mayBeCell)))
        {
            throw new InputException($"{name} is no array of real numbers.");
        }

        var shape = Wholes(Part(parts, 1));
        return kind switch
        {
            Cell => Stacked(
                name, parts.Skip(3).Select(item => ArrayOf(name, [.. Elements(item.Data)], false)).ToList()),
            Sparse => SparseOf(NumberArray.Empty(name, shape), parts),
            _ => NumberArray.Read(name, shape, isByColumns: true, TypeOf(Part(parts, 3)), StreamOf(parts[3].Data)),
        };
    }

    /// <summary>A cell of equal matrices, as one for each action, gains a first axis.</summary>
    private static NumberArray Stacked(string name, List<NumberArray> items)
    {
        if (items is not [{ Shape: [_, _] shape }, ..] || items.Any(item => !item.Shape.SequenceEqual(shape)))
        {
            throw new InputException($"the cell {name} must hold matrices of one size.");
        }

        var entries = items.SelectMany((item, k) => item.Entries.Select(entry => (k, entry.I, entry.J, entry.Value)));
        return new(name, [items.Count, .. shape], [.. entries]);
    }

    /// <summary>The parts are the entries' rows, where each column starts among them, and their values.</summary>
    private NumberArray SparseOf(NumberArray matrix, List<Element> parts)
    {
        var rows = Wholes(Part(parts, 3));
        var starts = Wholes(Part(parts, 4));
        var stored = Part(parts, 5);

        // MATLAB writes a logical matrix with a byte for each entry, whatever type it states.
        var values = Numbers(stored.Data.Count == rows.Length ? stored with { Type = 2 } : stored).ToArray();
        if (matrix.Shape is not [var rowCount, var columnCount] || starts is not [0, ..]
            || starts.Length != columnCount + 1 || !starts.SequenceEqual(starts.Order())
            || starts[^1] > Math.Min(rows.Length, values.Length)
            || rows.Take(starts[^1]).Any(row => (uint)row >= rowCount))
        {
            throw new InvalidDataException($"The indices of {matrix.Name} do not fit its size.");
        }

        for (var column = 0; column < columnCount; column++)
        {
            for (var k = starts[column]; k < starts[column + 1]; k++)
            {
                matrix.Entries.Add((rows[k], column, 0, values[k]));
            }
        }

        return matrix;
    }

    private int[] Wholes(Element element) => [.. Numbers(element).Select(number => checked((int)number))];

    private IEnumerable<double> Numbers(Element element) =>
        TypeOf(element).Read(StreamOf(element.Data), element.Data.Count / TypeOf(element).Size);

    private NumberType TypeOf(Element element) => element.Type switch
    {
        >= 1 and <= 6 => new(element.Type % 2 == 1 ? 'i' : 'u', 1 << ((element.Type - 1) / 2), isBigEndian),
        7 or 9 => new('f', element.Type == 7 ? 4 : 8, isBigEndian),
        12 or 13 => new(element.Type == 12 ? 'i' : 'u', 8, isBigEndian),
        _ => throw new InvalidDataException($"An array has numbers of the unknown type {element.Type}."),
    };

    private readonly record struct Element(int Type, ArraySegment<byte> Data);
}
