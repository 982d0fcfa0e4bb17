using Arena.Reporting.Figures;
using Arena.Results;

namespace Arena.Cli.Terminal;

/// <summary>
/// Loads and compiles the libraries that store and draw results, while the host would only wait for its workers to
/// start. In a short tournament, that is a fifth of the host's work.
/// </summary>
internal static class WarmUp
{
    public static Task Start() => Task.Run(() =>
    {
        _ = ManifestJson.Default.Manifest.Properties;
        Stroke line = new([(0, 0), (1, 1)], new("#000000", "1 1"), Width: 1);
        Pdf.Of(new("", 1, 1, [line, Fill.Box(0, 0, 1, 1, "#000000"), new Label(0, 0, "0", Size: 1, Anchor: 0)]));
    });
}
