namespace Arena.Models.Text;

/// <summary>Passes text on with every line ending turned into '\n'.</summary>
internal sealed class LineEndReader(StreamReader text) : TextReader
{
    public override int Peek() => text.Peek() is var next and not '\r' ? next : '\n';

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) > 0 ? one[0] : -1;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var rest = buffer[..text.Read(buffer)];
        if (rest is [.., '\r'] && text.Peek() == '\n')
        {
            text.Read();
        }

        var length = 0;
        while (rest.IndexOf('\r') is >= 0 and var end)
        {
            var next = rest[end..] is [_, '\n', ..] ? end + 2 : end + 1;
            rest[..end].CopyTo(buffer[length..]);
            buffer[length + end] = '\n';
            length += end + 1;
            rest = rest[next..];
        }

        rest.CopyTo(buffer[length..]);
        return length + rest.Length;
    }

    public override string? ReadLine() => text.ReadLine();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            text.Dispose();
        }

        base.Dispose(disposing);
    }
}
