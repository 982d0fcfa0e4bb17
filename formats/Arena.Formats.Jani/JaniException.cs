namespace Arena.Formats.Jani;

/// <summary>A fault at a JSON path. <see cref="JaniFormat"/> adds the file's name.</summary>
internal sealed class JaniException(string place, string cause) : Exception(cause)
{
    public string Place => place;
}
