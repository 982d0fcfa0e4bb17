namespace Arena.Hosting;

/// <summary>What becomes of an action that the present state does not have.</summary>
internal enum ActionRule
{
    /// <summary>It is refused.</summary>
    OwnActions,

    /// <summary>It is turned into one that the state has, if some other state has it.</summary>
    WholeSpace,

    /// <summary>It is turned into one that the state has, unless it is negative.</summary>
    AnyAction,
}
