using Arena.Models.Files;
using Arena.Models.Text;

namespace Arena.Models;

/// <summary>
/// Makes the SSP of a racetrack. A state is a car's place and velocity, each move costs 1, and a crash leads back to
/// the start.
/// </summary>
public static class RacetrackModel
{
    /// <summary>
    /// Reads a track in the format of ZMDP, or in that of mdp-lib with that library's rules, and any table of features
    /// beside it. Throws <see cref="InputException"/> naming any fault.
    /// </summary>
    public static SspModel Read(string path, IWarnings warnings) =>
        FeatureTable.AddTo(ReadTrack(path, warnings), path, warnings);

    /// <summary>The model of the file alone.</summary>
    internal static SspModel ReadTrack(string path, IWarnings warnings)
    {
        var text = TextFile.Read(path, warnings);
        if (MdpLibTrack.Holds(text, path))
        {
            return new MdpLibBuilder(MdpLibTrack.Parse(text, path, warnings)).Build(path);
        }

        var track = Track.Parse(text, path);
        if (track.Discount < 1)
        {
            warnings.Warn($"{path}: the discount is read as the chance that the race goes on after a move.");
        }

        return new RacetrackBuilder(track).Build(path);
    }

    /// <summary>The model of a map, on which an acceleration fails one time in ten.</summary>
    /// <param name="rows">Equally long, top first: '#' a wall, 'S' a start, 'G' the finish and '.' the road.</param>
    public static SspModel FromMap(IReadOnlyList<string> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Any(row => row.Length != rows[0].Length || row.AsSpan().ContainsAnyExcept("#SG.")))
        {
            throw new ArgumentException("The rows must be equally long, and hold only #, S, G and dots.", nameof(rows));
        }

        if (!rows.Any(row => row.Contains('S')) || !rows.Any(row => row.Contains('G')))
        {
            throw new ArgumentException("The map needs a start, S, and a finish, G.", nameof(rows));
        }

        return new RacetrackBuilder(new([.. rows])).Build("racetrack");
    }
}
