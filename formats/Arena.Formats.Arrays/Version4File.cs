using System.Text;

namespace Arena.Formats.Arrays;

/// <summary>A MAT-file of version 4. Each matrix follows five whole numbers and its name.</summary>
internal static class Version4File
{
    /// <summary>By the tens of a matrix's first number.</summary>
    private static readonly (char Kind, int Size)[] Types =
        [('f', 8), ('f', 4), ('i', 4), ('i', 2), ('u', 2), ('u', 1)];

    public static Variables Read(byte[] bytes)
    {
        var variables = new Variables();
        var file = new MemoryStream(bytes);

        // The first number is below 100 if it is little-endian, and near 1000 if it is big-endian.
        var isBigEndian = bytes is [0, 0, not 0, ..];
        while (file.Position < file.Length)
        {
            var header =
                new NumberType('u', 4, isBigEndian).Read(file, 5).Select(number => checked((int)number)).ToArray();
            if (header is not [var code, var rows, var columns, <= 1 and var isComplex, var nameLength]
                || code % 1000 / 10 >= Types.Length || nameLength > file.Length)
            {
                throw new InvalidDataException("A matrix has no header of version 4.");
            }

            var letters = new byte[nameLength];
            file.ReadExactly(letters);
            var name = Encoding.UTF8.GetString(letters).TrimEnd('\0');
            var (kind, size) = Types[code % 1000 / 10];
            var start = (int)file.Position;
            var end = checked(start + ((long)rows * columns * size * (1 + isComplex)));
            file.Position = end <= file.Length ? end : throw new EndOfStreamException();
            NumberArray Numbers() => NumberArray.Read(
                name, [rows, columns], isByColumns: true, new(kind, size, isBigEndian),
                    new MemoryStream(bytes[start..]));
            variables[name] = (code % 10, isComplex, columns) switch
            {
                (0, 0, _) => Numbers,
                (2, _, 3) when rows > 0 => () => FromTriples(Numbers()),
                _ => () => throw new InputException($"{name} is no array of real numbers."),
            };
        }

        return variables;
    }

    /// <summary>A sparse matrix is stored as its rows, columns and values, counted from 1, and last its size.</summary>
    private static NumberArray FromTriples(NumberArray stored)
    {
        var triples = stored.ToMatrix(stored.AtLeast(double.MinValue).Shape[0], 3);
        var last = triples.RowCount - 1;
        var matrix = NumberArray.Empty(stored.Name, [(int)triples[last, 0], (int)triples[last, 1]]);
        for (var k = 0; k < last; k++)
        {
            var (row, column) = ((int)triples[k, 0] - 1, (int)triples[k, 1] - 1);
            matrix.Entries.Add((uint)row < matrix.Shape[0] && (uint)column < matrix.Shape[1]
                ? (row, column, 0, triples[k, 2])
                : throw new InvalidDataException($"The indices of {stored.Name} do not fit its size."));
        }

        return matrix;
    }
}
