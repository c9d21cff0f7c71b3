"""Zarali, Yazgan and Delice (2018), Sādhanā 43:83: an ant colony that orders areas on a grid."""
