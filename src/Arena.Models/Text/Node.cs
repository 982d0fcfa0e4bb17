namespace Arena.Models.Text;

/// <summary>A value in a YAML or JSON document, which knows where it was written.</summary>
internal abstract record Node(string File, long Line)
{
    /// <summary>A value that was given in code has line 0.</summary>
    public string Place => Line == 0 ? File : $"{File}, line {Line}";
}

internal sealed record ScalarNode(string File, long Line, string Text, bool IsQuoted) : Node(File, Line)
{
    public bool IsNull => !IsQuoted && Text is "" or "~" or "null";
}

internal sealed record ListNode(string File, long Line, IReadOnlyList<Node> Items) : Node(File, Line);

internal sealed record MapNode(string File, long Line, IReadOnlyList<(ScalarNode Key, Node Value)> Entries)
    : Node(File, Line)
{
    /// <summary>Whether an alias elsewhere in the document stands for it.</summary>
    public bool IsAliased { get; set; }

    /// <summary>
    /// Whether all that it says is used elsewhere, so that it may stand under a key of the user's own.
    /// </summary>
    public bool IsTemplate =>
        IsAliased || (Entries.Count > 0 && Entries.All(entry => entry.Value is MapNode { IsAliased: true }));
}
