using System.Text;

namespace Arena.Hosting;

/// <summary>The last messages to and from a child process. Adding one allocates nothing.</summary>
internal sealed class Transcript
{
    /// <summary>Enough to show an episode's end, and the start of the next.</summary>
    private const int Lines = 8;

    private const int BytesPerLine = 160;

    private readonly byte[] text = new byte[Lines * BytesPerLine];
    private readonly (bool IsReply, int Length)[] lines = new (bool, int)[Lines];
    private long count;

    public void Add(bool isReply, ReadOnlySpan<byte> line)
    {
        var slot = (int)(count % Lines);
        line[..Math.Min(line.Length, BytesPerLine)].CopyTo(text.AsSpan(slot * BytesPerLine));
        lines[slot] = (isReply, line.Length);
        count++;
    }

    /// <summary>A line break before each line, so that it can follow the cause of an error.</summary>
    public override string ToString()
    {
        var shown = new StringBuilder();
        for (var number = Math.Max(0, count - Lines); number < count; number++)
        {
            var slot = (int)(number % Lines);
            var (isReply, length) = lines[slot];
            var line = Encoding.UTF8.GetString(text, slot * BytesPerLine, Math.Min(length, BytesPerLine));
            shown.Append(isReply ? "\n  program: " : "\n  arena:   ")
                .AppendJoin("", line.Select(letter => char.IsControl(letter) ? ' ' : letter))
                .Append(length > BytesPerLine ? "..." : "");
        }

        return shown.ToString();
    }
}
