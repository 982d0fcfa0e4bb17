namespace Arena.Hosting;

/// <summary>The options of a plugin that runs a source file, which may turn out to be for another plugin.</summary>
internal interface IRedirects
{
    /// <summary>The name of that plugin; null if the file is for this one.</summary>
    string? OtherPlugin { get; }
}
