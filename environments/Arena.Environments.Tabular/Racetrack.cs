using Arena.Models;
using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal enum TrackLayout
{
    Bend,
    Hairpin,
}

internal sealed class RacetrackOptions : SspEnvironmentOptions
{
    [Option("The bundled track: bend is small, hairpin larger.")]
    public TrackLayout Layout { get; init; }

    [Option("A .racetrack or .track file, instead of a bundled track.")]
    public FileInfo? Track { get; init; }

    public override IEnumerable<FileInfo> OtherFiles => Track is null ? [] : ModelFiles.CompanionsOf(Track.FullName);

    public override IEnumerable<(string Key, string Reason)> Unused() =>
        Track is null ? [] : [("layout", "the option track names the track")];
}

/// <summary>
/// Tests learning in many states, of which a good policy visits few. Speed shortens the race but risks a crash, which
/// comes several steps after the mistake and leads back to the start. The problem is from Barto, Bradtke and Singh
/// (1995), https://doi.org/10.1016/0004-3702(94)00011-O.
/// </summary>
[Environment("racetrack", "A car that must reach the finish quickly, although its accelerations sometimes fail.")]
internal sealed class Racetrack(RacetrackOptions options, IWarnings warnings, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options, warnings), options, cache, random)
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
        ? RacetrackModel.Read(file.FullName, warnings)
        : RacetrackModel.FromMap(options.Layout == TrackLayout.Bend ? Bend : Hairpin);
}
