// From a STEP file to a pad's mesh. Put in your file's name and heights, then: gmsh -3 from-step.geo
// To try it on the drilled pad, first run: gmsh drilled-pad.geo -0 -o pad.step
SetFactory("OpenCASCADE");
Geometry.OCCTargetUnit = "MM";  // whatever the file's own unit
Merge "pad.step";
Coherence;  // fuses the solids, so that they share their nodes where they touch

// Here the groups are picked by their heights along the shaft's axis. Gmsh's window lets you click on them instead:
// Geometry > Physical groups > Add.
face = 0; bond = 2; back = 28;  // where the back has a boss, that is its top
ducts_from = 5; ducts_to = 15;  // all surfaces that lie wholly between these become "duct", so keep them close
far = 1e4; near = 0.01;
Physical Surface("face") = Surface In BoundingBox{-far, -far, face - near, far, far, face + near};
Physical Surface("back") = Surface In BoundingBox{-far, -far, back - near, far, far, back + near};
Physical Surface("duct") = Surface In BoundingBox{-far, -far, ducts_from, far, far, ducts_to};
Physical Volume("babbitt") = Volume In BoundingBox{-far, -far, face - near, far, far, bond + near};
Physical Volume("steel") = Volume In BoundingBox{-far, -far, bond - near, far, far, back + near};

BoundingBox;
size = Hypot(General.MaxX - General.MinX, General.MaxY - General.MinY) / 21;  // of the cells at the face
Mesh.MeshSizeMax = 1.8 * size;
Field[1] = MathEval; Field[1].F = Sprintf("%g + 0.4 * Abs(z - (%g))", size, face); Background Field = 1;
Mesh.MeshSizeFromCurvature = 5;  // cells round a duct
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;  // so that curved walls are curved
Mesh.HighOrderOptimize = 1;  // unfolds the cells that their curved edges fold
