namespace HpcFrft.Models;

/// <summary>
/// A model whose increments are independent and identically distributed. Its exponent and its drift are proportional
/// to the horizon, and its moment strip does not depend on the horizon.
/// </summary>
/// <remarks>Fits to returns, barrier options and Bermudan options need such a model.</remarks>
public interface ILevyModel : IModel;
