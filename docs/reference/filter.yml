# The equality members that the compiler writes for a record would only fill the pages.
apiRules:
  - exclude:
      type: Method
      hasAttribute:
        uid: System.Runtime.CompilerServices.CompilerGeneratedAttribute
  - exclude:
      uidRegex: ^System\.(Object|ValueType)
