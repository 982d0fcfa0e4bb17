using System.Buffers.Binary;

namespace Arena.Formats.Arrays;

/// <summary>How a file stores a number: 'f', 'i' or 'u' for a float, a signed or an unsigned integer.</summary>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public IEnumerable<double> Read(Stream stream, long count)
    {
        var buffer = new byte[Size * (int)Math.Min(count, 8192)];
        for (var left = count; left > 0; left -= buffer.Length / Size)
        {
            var length = (int)Math.Min(left * Size, buffer.Length);
            stream.ReadExactly(buffer, 0, length);
            for (var start = 0; start < length; start += Size)
            {
                yield return Decode(buffer.AsSpan(start, Size));
            }
        }
    }

    private double Decode(Span<byte> bytes)
    {
        if (IsBigEndian)
        {
            bytes.Reverse();
        }

        return (Kind, Size) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            ('i', 1) => (sbyte)bytes[0],
            ('i', 2) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            ('i', 4) => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            (_, 1) => bytes[0],
            (_, 2) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (_, 4) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
    }
}

/// <summary>
/// An array of up to three axes, as its entries that are not 0. An axis that it lacks has the index 0.
/// </summary>
internal sealed record NumberArray(string Name, int[] Shape, List<(int I, int J, int K, double Value)> Entries)
{
    private const long MaxBytes = 1_000_000_000;
    private const int MaxAxes = 3;

    /// <summary>As for the states of any other model.</summary>
    private const int MaxLength = 10_000_000;

    public string ShapeText => Shape.Length == 0 ? "one number" : string.Join(" by ", Shape);

    public long Length => Shape.Aggregate(1L, (product, length) => checked(product * length));

    public static void RequireSize(long bytes, string what)
    {
        if (bytes is < 0 or > MaxBytes)
        {
            throw new InputException($"{what} is larger than the limit of 1 GB.");
        }
    }

    public static NumberArray Empty(string name, int[] shape) =>
        shape.Length <= MaxAxes && shape.All(length => length is >= 0 and <= MaxLength)
            ? new(name, shape, [])
            : throw new InputException($"{name} is {string.Join(" by ", shape)}, but an array may have at most "
                + $"{MaxAxes} axes of at most {MaxLength} entries.");

    /// <summary>Reads all entries of an array, with the first axis counting fastest or the last.</summary>
    public static NumberArray Read(string name, int[] shape, bool isByColumns, NumberType type, Stream stream)
    {
        var array = Empty(name, shape);
        RequireSize(checked(array.Length * type.Size), name);
        int[] lengths = [.. shape, 1, 1, 1];
        var place = 0;
        foreach (var value in type.Read(stream, array.Length))
        {
            if (value != 0)
            {
                array.Entries.Add(isByColumns
                    ? (place % lengths[0], place / lengths[0] % lengths[1], place / lengths[0] / lengths[1], value)
                    : (place / lengths[2] / lengths[1], place / lengths[2] % lengths[1], place % lengths[2], value));
            }

            place++;
        }

        return array;
    }

    /// <summary>A vector may be a row or a column.</summary>
    public double[] ToVector(long length)
    {
        if (Length != length || Shape.Count(axis => axis > 1) > 1)
        {
            throw new InputException($"{Name} is {ShapeText}, but must be a vector of {length}.");
        }

        var vector = new double[length];
        Entries.ForEach(entry => vector[entry.I + entry.J + entry.K] += entry.Value);
        return vector;
    }

    /// <summary>A matrix of one row or one column may be a vector.</summary>
    public SparseMatrix ToMatrix(int rows, int columns)
    {
        var isVector = Length == (long)rows * columns && Math.Min(rows, columns) <= 1;
        if (!isVector && !Shape.SequenceEqual([rows, columns]))
        {
            throw new InputException($"{Name} is {ShapeText}, but must be {rows} by {columns}.");
        }

        return new(rows, columns, !isVector
            ? Entries.Select(entry => (entry.I, entry.J, entry.Value))
            : ToVector(Length).Select((value, k) => rows == 1 ? (0, k, value) : (k, 0, value)));
    }

    /// <summary>Refuses an entry that is not finite, or is below a least value.</summary>
    public NumberArray AtLeast(double least, string hint = "")
    {
        foreach (var (i, j, k, value) in Entries.Where(entry => !double.IsFinite(entry.Value) || entry.Value < least))
        {
            var index = string.Join(", ", new[] { i, j, k }.Take(Math.Max(1, Shape.Length)));
            throw new InputException(FormattableString.Invariant($"{Name}[{index}], counted from 0, is {value}, ")
                + $"but must be {(double.IsFinite(value) ? $"at least 0.{hint}" : "a finite number.")}");
        }

        return this;
    }
}
