namespace HpcFrft.Estimation;

/// <summary>What settled the value of one fitted parameter.</summary>
public enum ParameterStatus
{
    /// <summary>The data determine it, and it lies inside its bounds.</summary>
    Free,

    /// <summary>The caller held it fixed.</summary>
    Fixed,

    /// <summary>It lies on its lower bound: the caller's, or the edge of the model's range.</summary>
    AtLowerBound,

    /// <summary>It lies on its upper bound: the caller's, or the edge of the model's range.</summary>
    AtUpperBound,

    /// <summary>Quite different values fit the data about as well, if the other parameters follow.</summary>
    Undetermined,

    /// <summary>A likelihood fit put the density's cusp on a return, so this location has no standard error.</summary>
    AtCusp,
}
