using System.Globalization;

namespace Arena.Formats.Ppddl;

/// <summary>A word in lower case, or a list in parentheses, with the place where it begins.</summary>
internal sealed class Node(string path, int line, string? word)
{
    /// <summary>Enough of a word to recognise it in a message.</summary>
    private const int MaxShownLetters = 60;

    /// <summary>Null for a list.</summary>
    public string? Word => word;

    public List<Node> Items { get; } = [];

    /// <summary>A list's first word. A word is its own head, as files write both "dead" and "(dead)".</summary>
    public string Head => word ?? Items.FirstOrDefault()?.Word ?? "";

    public IEnumerable<Node> Tail => Items.Skip(1);

    public bool IsEmpty => word is null && Items.Count == 0;

    public string Place => $"{path}, line {line}";

    public InputException Error(string cause) => new($"{Place}: {cause}");

    public InputException Unexpected(string right) => Error($"found {this}, but expected {right}.");

    public Node WithWord(string other) => new(path, line, other);

    public string Name() => word ?? throw Unexpected("a name");

    public List<Node> List() => word is null ? Items : throw Unexpected("a list in parentheses");

    /// <summary>Requires so many items after the head.</summary>
    public void Expect(int arguments, string form)
    {
        if (Items.Count != arguments + 1)
        {
            throw Unexpected(form);
        }
    }

    /// <summary>A decimal or a fraction such as 3/4, or null if this is neither.</summary>
    public double? Number()
    {
        var value = word?.Split('/') switch
        {
            [var whole] => Parse(whole),
            [var above, var below] => Parse(above) / Parse(below),
            _ => double.NaN,
        };
        return double.IsFinite(value) ? value : null;
    }

    public override string ToString()
    {
        var head = Head[..Math.Min(Head.Length, MaxShownLetters)];
        return word is not null ? $"'{head}'" : Items.Count > 1 ? $"'({head} ...)'" : $"'({head})'";
    }

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
