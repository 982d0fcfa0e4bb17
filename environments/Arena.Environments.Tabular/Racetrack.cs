using Arena.Models.Files;

namespace Arena.Environments.Tabular;

internal enum TrackLayout
{
    Bend,
    Hairpin,
}

internal sealed class RacetrackOptions : SampledOptions
{
    [Option("The bundled track: bend is small, hairpin larger.")]
    public TrackLayout Layout { get; init; }

    [Option("A .racetrack file, instead of a bundled track.")]
    public FileInfo? Track { get; init; }
}

[Environment("racetrack", "A car that must reach the finish quickly, although its accelerations sometimes fail.")]
internal sealed class Racetrack(RacetrackOptions options, IWarnings warnings, IRunCache cache, RandomSource random)
    : SampledEnvironment(() => Build(options, warnings), options, cache, random)
{
    private static readonly string[] Bend =
    [
        "######GGG",
        "######...",
        "######...",
        "S........",
        "S.......#",
        "##.....##",
    ];

    private static readonly string[] Hairpin =
    [
        "S...............######",
        "S..................###",
        "S...................##",
        "##########...........#",
        "###############.......",
        "################......",
        "###############.......",
        "############.........#",
        "###G................##",
        "###G...............###",
        "###G.............#####",
    ];

    public static SspModel Build(RacetrackOptions options, IWarnings warnings) => options.Track is { } file
        ? Race.Read(file.FullName, new(), warnings)
        : Race.On(new(options.Layout == TrackLayout.Bend ? Bend : Hairpin), "racetrack");
}
