"""Coco/R."""
