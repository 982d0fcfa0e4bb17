using Arena.Results;

namespace Arena.Reporting;

/// <summary>Reads the folder that a tournament wrote, finished or not. No plugin is needed.</summary>
public static class TournamentResults
{
    /// <summary>Returns the latest tournament's pairings, in the leaderboard's order.</summary>
    /// <exception cref="InputException">The folder holds no results.</exception>
    public static IReadOnlyList<PairingResult> Read(string folder) => ReadAt(folder, null);

    /// <summary>Returns the pairings of one of the folder's tournaments, numbered from 1 as by arena history.</summary>
    /// <exception cref="InputException">The folder has held no such tournament.</exception>
    public static IReadOnlyList<PairingResult> Read(string folder, int at) => ReadAt(folder, at);

    /// <summary>Writes report.html and the figures into the folder, and returns the path of the page.</summary>
    /// <exception cref="InputException">The folder holds no results, or cannot be written.</exception>
    public static string WriteReport(string folder)
    {
        using var store = ResultStore.Open(folder);
        return Report.Write(store.Latest, Summary.Of(store.Latest), store.Folder);
    }

    private static List<PairingResult> ReadAt(string folder, int? at)
    {
        using var store = ResultStore.Open(folder);
        var standings = Summary.Of(store.At(at)).Boards.SelectMany(board => board.Standings);
        return [.. standings.Select(row => new PairingResult(row))];
    }
}
