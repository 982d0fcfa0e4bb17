namespace Arena.Formats.Ppddl;

/// <summary>Splits a text into words and nested lists.</summary>
internal static class Parentheses
{
    /// <summary>The end-of-file mark that old DOS editors append.</summary>
    private const char EndMark = '\u001a';

    public static List<Node> Parse(string text, string path)
    {
        var file = new Node(path, 1, null);
        var open = new Stack<Node>([file]);
        var line = 1;
        for (var at = 0; at < text.Length; at++)
        {
            var letter = text[at];
            if (letter == '\n')
            {
                line++;
            }
            else if (letter == ';')
            {
                var end = text.IndexOf('\n', at);
                at = end < 0 ? text.Length : end - 1;
            }
            else if (letter == '(')
            {
                Open(open, new Node(path, line, null));
            }
            else if (letter == ')')
            {
                if (open.Count == 1)
                {
                    throw new InputException($"{path}, line {line}: this ')' closes nothing.");
                }

                open.Pop();
            }
            else if (!EndsWord(letter))
            {
                var first = at;
                while (at + 1 < text.Length && !EndsWord(text[at + 1]) && text[at + 1] != '?')
                {
                    at++;
                }

                open.Peek().Items.Add(new Node(path, line, text[first..(at + 1)].ToLowerInvariant()));
            }
        }

        return open.Count == 1 ? file.Items : throw open.Peek().Error($"{open.Peek()} is never closed by a ')'.");
    }

    private static void Open(Stack<Node> open, Node list)
    {
        if (open.Count > Limits.MaxNesting)
        {
            throw list.Error($"the parentheses are nested deeper than the limit of {Limits.MaxNesting}.");
        }

        open.Peek().Items.Add(list);
        open.Push(list);
    }

    private static bool EndsWord(char letter) => letter is '(' or ')' or ';' or EndMark || char.IsWhiteSpace(letter);
}
