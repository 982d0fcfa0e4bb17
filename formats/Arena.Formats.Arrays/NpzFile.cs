using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Arena.Formats.Arrays;

/// <summary>
/// A zip archive of .npy files: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html.
/// </summary>
internal static partial class NpzFile
{
    /// <summary>NumPy itself refuses a longer header.</summary>
    private const int MaxHeader = 10_000;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static Variables Read(Stream file)
    {
        var variables = new Variables();
        foreach (var entry in new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true).Entries)
        {
            var name = Path.GetFileNameWithoutExtension(entry.Name);
            variables[name] = () => ReadArray(name, entry);
        }

        return variables;
    }

    private static NumberArray ReadArray(string name, ZipArchiveEntry entry)
    {
        NumberArray.RequireSize(entry.Length, name);
        using var reader = new BinaryReader(entry.Open());
        if (!reader.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic))
        {
            throw new InvalidDataException($"{name} is no array of NumPy's.");
        }

        var length = reader.ReadUInt16() % 256 == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        var header = Encoding.Latin1.GetString(reader.ReadBytes((int)Math.Min(length, MaxHeader)));
        var type = Descriptor().Match(header).Groups;
        var shape = Shape().Match(header);
        if (type["kind"].Value == "O")
        {
            throw new InputException($"{name} holds pickled objects, which are never loaded. "
                + "Save it as an array of numbers, as toarray() gives for a sparse matrix.");
        }

        var number = new NumberType(
            type["kind"].Value is [var kind and not 'b'] ? kind : 'u',
            type["size"].Value is [var size] ? size - '0' : 0,
            IsBigEndian: type["order"].Value == ">");
        if (!number.IsKnown || !shape.Success || length > MaxHeader)
        {
            throw new InputException($"{name} is no array of real numbers.");
        }

        int[] lengths =
            [.. shape.Groups[1].Captures.Select(axis => int.Parse(axis.Value, CultureInfo.InvariantCulture))];
        return NumberArray.Read(name, lengths, ByColumns().IsMatch(header), number, reader.BaseStream);
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<kind>\w)(?<size>\d*)'")]
    private static partial Regex Descriptor();

    [GeneratedRegex(@"'shape':\s*\((?:([0-9]+)L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex ByColumns();
}
