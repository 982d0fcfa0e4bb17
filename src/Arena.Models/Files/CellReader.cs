namespace Arena.Models.Files;

/// <summary>
/// The one parser of delimited text, for headings and rows alike. A cell that starts with a quotation mark may hold
/// separators and line breaks, and "" in it is one mark. Any other mark is plain text, as in 5" pipe.
/// </summary>
/// <param name="lines">The lines of the text.</param>
/// <param name="separator">What ends a cell.</param>
/// <param name="firstLine">The number of the first line.</param>
internal sealed class CellReader(IEnumerator<string> lines, char separator, int firstLine)
{
    /// <summary>The separator that stands for any run of white space.</summary>
    public const char Spaces = ' ';

    // The cells of the row, end to end, and where each ends.
    private readonly List<int> ends = [];
    private char[] cells = [];
    private int length;
    private int nextLine = firstLine;

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    public int Count => ends.Count;

    /// <summary>Whether a quotation mark of the row has no proper end, so that its cells mean nothing.</summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>A cell of the row, without its quotation marks and the white space around it.</summary>
    public ReadOnlySpan<char> this[int index] => cells.AsSpan((index == 0 ? 0 : ends[index - 1])..ends[index]).Trim();

    /// <summary>The cells of a row that is one line.</summary>
    public static string[] Split(SourceLine line, char separator)
    {
        using var only = Enumerable.Repeat(line.Text, 1).GetEnumerator();
        var row = new CellReader(only, separator, line.Number);
        row.MoveNext();
        row.RefuseOpenQuote(line.Path);
        return row.ToArray();
    }

    public bool MoveNext()
    {
        Line = nextLine;
        ends.Clear();
        length = 0;
        HasOpenQuote = false;
        if (!TryReadLine(out var rest))
        {
            return false;
        }

        while (true)
        {
            rest = SkipPadding(rest);
            if (rest is ['"', ..])
            {
                rest = ReadQuoted(rest[1..]);
            }

            var end = EndOfCell(rest);
            Append(rest[..end]);
            ends.Add(length);
            if (separator == Spaces ? rest[end..].IsWhiteSpace() : end == rest.Length)
            {
                return true;
            }

            rest = rest[(end + 1)..];
        }
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    public void RefuseOpenQuote(string path)
    {
        if (HasOpenQuote)
        {
            throw new InputException(
                $"{path}, line {Line}: a quotation mark is not closed. A quoted cell ends with a mark, "
                + "and a mark within it is written twice.");
        }
    }

    /// <summary>Keeps the text up to the closing mark, and returns what follows that on its line.</summary>
    private ReadOnlySpan<char> ReadQuoted(ReadOnlySpan<char> rest)
    {
        var openedBefore = nextLine;
        while (true)
        {
            var mark = rest.IndexOf('"');
            if (mark < 0)
            {
                Append(rest);
                Append("\n");
                if (!TryReadLine(out rest))
                {
                    HasOpenQuote = true;
                    return [];
                }
            }
            else if (rest[mark..] is [_, '"', ..])
            {
                Append(rest[..(mark + 1)]);
                rest = rest[(mark + 2)..];
            }
            else
            {
                Append(rest[..mark]);
                rest = rest[(mark + 1)..];

                // A mark on a later line that text follows opens another cell, and the rows between would be lost.
                HasOpenQuote |= nextLine > openedBefore && !rest[..EndOfCell(rest)].IsWhiteSpace();
                return rest;
            }
        }
    }

    private ReadOnlySpan<char> SkipPadding(ReadOnlySpan<char> text)
    {
        var start = 0;
        while (start < text.Length && char.IsWhiteSpace(text[start]) && (separator, text[start]) is not ('\t', '\t'))
        {
            start++;
        }

        return text[start..];
    }

    private int EndOfCell(ReadOnlySpan<char> text)
    {
        var end = 0;
        while (end < text.Length && !(separator == Spaces ? char.IsWhiteSpace(text[end]) : text[end] == separator))
        {
            end++;
        }

        return end;
    }

    private bool TryReadLine(out ReadOnlySpan<char> line)
    {
        var hasLine = lines.MoveNext();
        line = hasLine ? lines.Current : [];
        nextLine++;
        return hasLine;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (length + text.Length > cells.Length)
        {
            Array.Resize(ref cells, Math.Max(2 * cells.Length, length + text.Length));
        }

        text.CopyTo(cells.AsSpan(length));
        length += text.Length;
    }
}
